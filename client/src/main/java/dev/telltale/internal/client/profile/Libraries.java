package dev.telltale.internal.client.profile;

import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.Arrays;
import java.util.Set;

/** Names the library that a frame belongs to. */
public final class Libraries {
    /** Organisations whose libraries differ in the third segment of the package. */
    private static final Set<String> UMBRELLAS = Set.of(
            "org.apache",
            "org.eclipse",
            "org.codehaus",
            "org.jboss",
            "org.glassfish",
            "com.fasterxml",
            "com.google",
            "com.zaxxer",
            "com.sun",
            "ch.qos",
            "com.github",
            "io.github");

    private Libraries() {}

    /** Such as {@code org.hibernate}, {@code org.apache.catalina} or {@code JDK}. */
    public static String of(CodeLocation frame) {
        if (frame.origin() == CodeLocation.Origin.JDK) {
            return "JDK";
        } else if (frame.className().contains("$$")
                || frame.className().contains("$Proxy")
                || frame.className().contains("Proxy$")) {
            return "proxy";
        }
        String[] segments = frame.className().split("\\.", 4);
        int packages = Math.min(segments.length - 1, segments[0].length() > 3 ? 1 : 2);
        if (segments.length == 4 && UMBRELLAS.contains(segments[0] + "." + segments[1])) {
            packages = 3;
        }
        return packages == 0
                ? frame.className()
                : String.join(".", Arrays.asList(segments).subList(0, packages));
    }
}

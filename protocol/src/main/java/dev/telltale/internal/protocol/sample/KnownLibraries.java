package dev.telltale.internal.protocol.sample;

import java.util.List;

/**
 * Packages that are not taken for the application's on the strength of their name or their jar alone. Their launchers start
 * other people's applications, and their classes fill the jars that applications shade.
 */
public final class KnownLibraries {
    private static final List<String> PREFIXES = List.of(
            "org.apache.",
            "org.springframework.",
            "org.eclipse.",
            "org.hibernate.",
            "org.codehaus.",
            "org.gradle.",
            "org.jboss.",
            "org.junit.",
            "org.slf4j.",
            "org.h2.",
            "org.postgresql.",
            "ch.qos.",
            "com.fasterxml.",
            "com.google.common.",
            "com.google.gson.",
            "com.intellij.",
            "com.mysql.",
            "com.zaxxer.",
            "dev.telltale.internal.",
            "io.netty.",
            "io.quarkus.",
            "jakarta.",
            "javax.",
            "jdk.",
            "kotlin.",
            "kotlinx.",
            "okhttp3.",
            "reactor.",
            "scala.",
            "worker.org.gradle.");

    private KnownLibraries() {}

    public static boolean contains(String className) {
        for (int i = 0; i < PREFIXES.size(); i++) {
            if (className.startsWith(PREFIXES.get(i))) {
                return true;
            }
        }
        return false;
    }

    public static boolean isJdk(String className) {
        return className.startsWith("java.")
                || className.startsWith("jdk.")
                || className.startsWith("sun.")
                || className.startsWith("com.sun.");
    }
}

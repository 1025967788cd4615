package dev.telltale.internal.agent.code;

import dev.telltale.internal.agent.start.AgentLoader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recognises the classes of the JDK and of Telltale. {@link ApplicationCode} recognises the application's. */
public final class ClassOrigins {
    private static final String INTERNAL = "dev.telltale.internal.";
    private static final List<String> OUR_PACKAGES = List.of(
            "agent.start.",
            "bridge.",
            "context.",
            "decorator.",
            "discovery.",
            "traced.",
            "woven.",
            "event.",
            "extension.",
            "handler.",
            "log.",
            "metrics.",
            "sample.",
            "server.",
            "shaded.",
            "span.",
            "stream.",
            "value.");

    /** The guard against re-entry, boxing, linking and the scheduling of virtual threads run on these. */
    private static final List<String> FOUNDATIONS = List.of(
            "java.lang.",
            "jdk.internal.",
            "sun.instrument.",
            "sun.invoke.",
            "java.util.concurrent.ForkJoin",
            "java.util.concurrent.locks.LockSupport");

    private static final ClassLoader PLATFORM = ClassLoader.getPlatformClassLoader();

    private ClassOrigins() {}

    public static boolean isJdk(@Nullable ClassLoader loader) {
        return loader == null || loader == PLATFORM;
    }

    public static boolean isOurs(String name, @Nullable ClassLoader loader) {
        if (loader instanceof AgentLoader) {
            return true;
        } else if (name.startsWith(INTERNAL)) {
            return startsWithAny(name.substring(INTERNAL.length()), OUR_PACKAGES);
        }
        return name.startsWith("dev.telltale.") && name.lastIndexOf('.') == "dev.telltale".length();
    }

    /** Whether tracing itself depends on the class, so that only direct hooks may be woven into it. */
    public static boolean isFoundation(String name) {
        return startsWithAny(name, FOUNDATIONS) && !name.startsWith("jdk.internal.net.http.");
    }

    private static boolean startsWithAny(String name, List<String> prefixes) {
        for (int i = 0; i < prefixes.size(); i++) {
            if (name.startsWith(prefixes.get(i))) {
                return true;
            }
        }
        return false;
    }
}

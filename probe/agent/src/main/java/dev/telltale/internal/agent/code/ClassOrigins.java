package dev.telltale.internal.agent.code;

import dev.telltale.internal.agent.start.AgentLoader;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/** Tells whose a class is: the JDK's, Telltale's, the application's, or else a library's. */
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
            "metrics.",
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

    /** Their launchers start other people's applications, and their classes fill the jars that applications shade. */
    private static final List<String> FRAMEWORKS = List.of(
            "org.apache.",
            "org.springframework.",
            "org.eclipse.",
            "org.hibernate.",
            "org.codehaus.",
            "org.gradle.",
            "org.jboss.",
            "org.junit.",
            "org.slf4j.",
            "ch.qos.",
            "com.fasterxml.",
            "com.google.common.",
            "io.netty.",
            "io.quarkus.",
            "jakarta.",
            "javax.",
            "jdk.",
            "kotlin.",
            "scala.");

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

    /** Whether tracing itself depends on the class, so that it is never woven. */
    public static boolean isFoundation(String name) {
        return startsWithAny(name, FOUNDATIONS) && !name.startsWith("jdk.internal.net.http.");
    }

    /** Whether a class is in a directory, in the jar that was launched, or in the main class's family of packages. */
    public static boolean isApplication(String name, String source) {
        if (source.contains("-INF/classes") || (source.startsWith("file:") && source.endsWith("/"))) {
            return true;
        } else if (startsWithAny(name, FRAMEWORKS)) {
            return false;
        }
        return family(name).equals(Launch.FAMILY)
                || source.endsWith(".java")
                || source.endsWith(Launch.JAR)
                || source.endsWith(Launch.JAR + "!/");
    }

    /** The start of a class's package that names its owner, such as {@code com.acme.}; empty in the default package. */
    public static String family(String name) {
        int wanted = name.startsWith("com.github.") || name.startsWith("io.github.") ? 3 : 2;
        int end = 0;
        for (int i = 0; i < wanted && name.indexOf('.', end) >= 0; i++) {
            end = name.indexOf('.', end) + 1;
        }
        return name.substring(0, end);
    }

    private static boolean startsWithAny(String name, List<String> prefixes) {
        for (int i = 0; i < prefixes.size(); i++) {
            if (name.startsWith(prefixes.get(i))) {
                return true;
            }
        }
        return false;
    }

    /** How the JVM was started. */
    private static final class Launch {
        /** No source ends with this. */
        private static final String NONE = "\n";

        static final String JAR;
        static final String FAMILY;

        static {
            String command = System.getProperty("sun.java.command", "");
            String classPath = System.getProperty("java.class.path", "");
            boolean byJar = !classPath.isEmpty() && command.startsWith(classPath) && new File(classPath).isFile();
            String main = byJar ? mainClass(classPath) : command.split(" ", 2)[0];
            JAR = byJar ? "/" + new File(classPath).getName().replace(" ", "%20") : NONE;
            FAMILY = main.isEmpty() ? NONE : family(main.substring(main.indexOf('/') + 1));
        }

        private static String mainClass(String jarPath) {
            try (JarFile jar = new JarFile(jarPath, false)) {
                Manifest manifest = jar.getManifest();
                Attributes main = manifest == null ? new Attributes() : manifest.getMainAttributes();
                String named = main.getValue(main.getValue("Start-Class") != null ? "Start-Class" : "Main-Class");
                return named == null ? "" : named;
            } catch (IOException unreadable) {
                return "";
            }
        }
    }
}

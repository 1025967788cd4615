package dev.telltale.internal.sample;

import dev.telltale.internal.protocol.sample.KnownLibraries;
import java.io.File;
import java.io.IOException;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;

/** Tells the application's classes from those of its libraries, by where they come from. */
public final class ApplicationCode {
    private ApplicationCode() {}

    /**
     * Whether a class is in a directory, in the jar that was launched, or in the main class's family of packages.
     *
     * @param source the address of its directory or jar
     */
    public static boolean contains(String name, String source) {
        if (source.contains("-INF/classes") || (source.startsWith("file:") && source.endsWith("/"))) {
            return true;
        } else if (KnownLibraries.contains(name)) {
            return name.startsWith(Launch.SPRING_NAMED_PACKAGE)
                    && (source.endsWith(Launch.SPRING_NAMED_JAR) || source.endsWith(Launch.SPRING_NAMED_JAR + "!/"));
        }
        return family(name).equals(Launch.FAMILY)
                || source.endsWith(".java")
                || source.endsWith(Launch.JAR)
                || source.endsWith(Launch.JAR + "!/");
    }

    /** Whether the program was started from a source file, whose classes are in no file. */
    static boolean isSourceLaunch() {
        return Launch.FROM_SOURCE;
    }

    /** The start of a class's package that names its owner, such as {@code com.acme.}; empty in the default package. */
    public static String family(String name) {
        int dot = name.indexOf('.');
        // A first segment that is no top-level domain, as in "kafka.server", names the owner by itself.
        int wanted = name.startsWith("com.github.") || name.startsWith("io.github.") ? 3 : dot > 3 ? 1 : 2;
        int end = 0;
        for (int i = 0; i < wanted && name.indexOf('.', end) >= 0; i++) {
            end = name.indexOf('.', end) + 1;
        }
        return name.substring(0, end);
    }

    /** How the JVM was started. */
    private static final class Launch {
        /** No source ends with this. */
        private static final String NONE = "\n";

        private static final String SPRING = "org.springframework.";

        /** A jar with more families of packages than this has libraries shaded into it. */
        private static final int MAX_OWN_FAMILIES = 3;

        static final String JAR;
        static final String FAMILY;
        static final boolean FROM_SOURCE;

        /** The package and jar of an application that is named as Spring is, as Spring's own samples are. */
        static final String SPRING_NAMED_PACKAGE;

        static final String SPRING_NAMED_JAR;

        static {
            String command = System.getProperty("sun.java.command", "");
            String classPath = System.getProperty("java.class.path", "");
            String main = command.split(" ", 2)[0];
            String jarName = NONE;
            if (!classPath.isEmpty() && command.startsWith(classPath) && new File(classPath).isFile()) {
                try (JarFile jar = new JarFile(classPath, false)) {
                    main = mainClass(jar);
                    jarName = isShaded(jar)
                            ? NONE
                            : "/" + new File(classPath).getName().replace(" ", "%20");
                } catch (IOException unreadable) {
                    main = "";
                }
            }
            JAR = jarName;
            FROM_SOURCE = main.contains("com.sun.tools.javac.launcher.");
            FAMILY = main.isEmpty() || FROM_SOURCE ? NONE : family(main.substring(main.indexOf('/') + 1));
            boolean springNamed = main.startsWith(SPRING) && !main.startsWith(SPRING + "boot.loader.");
            int projectEnd = main.indexOf('.', SPRING.length());
            SPRING_NAMED_PACKAGE = !springNamed ? NONE : projectEnd < 0 ? SPRING : main.substring(0, projectEnd + 1);
            SPRING_NAMED_JAR = springNamed ? jarOf(main) : NONE;
        }

        /** A slash and the name of the jar on the class path that holds the class. */
        private static String jarOf(String className) {
            String address = String.valueOf(ClassLoader.getSystemResource(className.replace('.', '/') + ".class"));
            int end = address.lastIndexOf("!/");
            return end < 0 ? NONE : address.substring(Math.max(0, address.lastIndexOf('/', end)), end);
        }

        private static String mainClass(JarFile jar) throws IOException {
            Manifest manifest = jar.getManifest();
            Attributes main = manifest == null ? new Attributes() : manifest.getMainAttributes();
            String named = main.getValue(main.getValue("Start-Class") != null ? "Start-Class" : "Main-Class");
            return named == null ? "" : named;
        }

        private static boolean isShaded(JarFile jar) {
            return jar.stream()
                            .map(JarEntry::getName)
                            .filter(name -> name.endsWith(".class") && !name.contains("-"))
                            .map(name -> family(name.substring(0, name.length() - ".class".length())
                                    .replace('/', '.')))
                            .distinct()
                            .limit(MAX_OWN_FAMILIES + 1)
                            .count()
                    > MAX_OWN_FAMILIES;
        }
    }
}

package dev.telltale.internal.agent.start;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Enumeration;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/** Finds the program's own copy of the library, which the agent uses instead of the one in its own jar. */
public final class HostLibrary {
    /** Every use of the library that a console could see goes through this class. */
    public static final String PROBE = "dev.telltale.internal.server.Probe";

    private static final String VERSION = "dev/telltale/internal/server/version.txt";

    /** Its number is raised whenever the internal classes that the agent uses change. The first release has no such file. */
    private static final String INTERNALS = "dev/telltale/internal/server/internals.txt";

    private HostLibrary() {}

    /** The loader of the copy that is in use, or else of a copy that the program could load. */
    static @Nullable ClassLoader find(Instrumentation instrumentation) {
        Set<ClassLoader> loaders = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Class<?> type : instrumentation.getAllLoadedClasses()) {
            ClassLoader loader = type.getClassLoader();
            if (loader != null && !(loader instanceof AgentLoader)) {
                loaders.add(loader);
                if (type.getName().equals(PROBE) && visibleFrom(loader) != null) {
                    return loader;
                }
            }
        }
        for (ClassLoader loader : loaders) {
            ClassLoader library = visibleFrom(loader);
            if (library != null) {
                return library;
            }
        }
        return null;
    }

    static @Nullable ClassLoader visibleFrom(@Nullable ClassLoader loader) {
        try {
            // The loader of an application that was undeployed still knows its classes, but has no resources.
            return loader == null || loader.getResource(VERSION) == null
                    ? null
                    : Class.forName(PROBE, false, loader).getClassLoader();
        } catch (ClassNotFoundException | RuntimeException | LinkageError closed) {
            return null;
        }
    }

    /** The versions must match, because the agent uses internal classes of the library. */
    static void checkVersion(ClassLoader library, AgentLoader agent) throws IOException {
        String theirs = read(library, VERSION);
        String ours = read(agent, VERSION);
        if (!theirs.equals(ours)) {
            throw new IllegalStateException("The program has version " + theirs + " of the library, and the agent is "
                    + ours + ". Use the console of version " + theirs + ", or give the program " + ours + ".");
        } else if (!read(library, INTERNALS).equals(read(agent, INTERNALS))) {
            throw new IllegalStateException(
                    "The program has another build of the library than the agent, and the two must match."
                            + " Give the program the library of this console, or use the console that came with its library.");
        }
    }

    /** A Spring Boot jar's libraries cannot be reached until its launcher has made their class loader. */
    static @Nullable String startClassOfFatJarWithLibrary() {
        try (JarFile jar = new JarFile(System.getProperty("java.class.path", ""), false)) {
            Manifest manifest = jar.getManifest();
            String startClass =
                    manifest == null ? null : manifest.getMainAttributes().getValue("Start-Class");
            for (Enumeration<JarEntry> entries = jar.entries(); startClass != null && entries.hasMoreElements(); ) {
                if (entries.nextElement().getName().contains("-INF/lib/telltale-probe-")) {
                    return startClass;
                }
            }
            return null;
        } catch (IOException notOneJar) {
            return null;
        }
    }

    private static String read(ClassLoader loader, String resource) throws IOException {
        try (InputStream text = loader.getResourceAsStream(resource)) {
            return text == null ? "" : new String(text.readAllBytes(), StandardCharsets.UTF_8).strip();
        }
    }
}

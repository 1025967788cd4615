package dev.telltale.internal.agent;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Class paths for the servers and clients that {@code HttpLab} runs. */
final class HttpLibraries {
    private HttpLibraries() {}

    /** The jars of the tests' own class path whose names begin with one of the prefixes. */
    static String jars(String... prefixes) {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> Arrays.stream(prefixes).anyMatch(new File(entry).getName()::startsWith))
                .collect(Collectors.joining(File.pathSeparator));
    }

    /** Jars that the build has copied, because the tests' class path has another version. */
    static String copied(String... names) {
        Path directory = Subject.AGENT.resolveSibling("libraries");
        return Arrays.stream(names)
                .map(name -> directory.resolve(name + ".jar").toString())
                .collect(Collectors.joining(File.pathSeparator));
    }
}

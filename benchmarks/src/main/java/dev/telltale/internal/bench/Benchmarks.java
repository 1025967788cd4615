package dev.telltale.internal.bench;

import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs each chosen suite in a JVM of its own, one after another. */
public final class Benchmarks {
    private static final String PACKAGE = Benchmarks.class.getPackageName();
    private static final List<String> ONLY_BY_NAME = List.of("soak", "stress");

    private Benchmarks() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> known = suites();
        List<String> chosen = arguments.length > 0
                ? List.of(arguments)
                : known.stream().filter(suite -> !ONLY_BY_NAME.contains(suite)).toList();
        if (!known.containsAll(chosen)) {
            System.err.println("There is no such suite. Choose from: " + String.join(" ", known));
            System.exit(2);
        }
        System.out.println(
                "Java " + Runtime.version() + ", " + Runtime.getRuntime().availableProcessors() + " processors");
        boolean failed = false;
        for (String suite : chosen) {
            System.out.println("\n== " + suite);
            ProcessBuilder command = new ProcessBuilder(
                    Jdk.current().java().toString(),
                    "-Dtelltale.root=" + ProjectDirectory.root(),
                    "-cp",
                    System.getProperty("java.class.path"),
                    PACKAGE + "." + suite + "." + mainClass(suite));
            if (suite.equals("stream") || suite.equals("shop")) {
                command.command().addAll(1, Jmh.TOUCHED_HEAP);
            }
            failed |= command.directory(ProjectDirectory.root()
                                    .resolve("benchmarks/target")
                                    .toFile())
                            .inheritIO()
                            .start()
                            .waitFor()
                    != 0;
        }
        System.exit(failed ? 1 : 0);
    }

    private static String mainClass(String suite) {
        return Character.toUpperCase(suite.charAt(0)) + suite.substring(1) + "Suite";
    }

    private static List<String> suites() throws IOException {
        Path packages =
                ProjectDirectory.root().resolve("benchmarks/target/classes").resolve(PACKAGE.replace('.', '/'));
        try (Stream<Path> children = Files.list(packages)) {
            return children.filter(child ->
                            Files.exists(child.resolve(mainClass(String.valueOf(child.getFileName())) + ".class")))
                    .map(child -> String.valueOf(child.getFileName()))
                    .sorted()
                    .toList();
        }
    }
}

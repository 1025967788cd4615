package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Which version of a library a test uses. The old one runs on the current JDK, and the newest on the newest JDK. */
enum LibraryAge {
    OLD,
    NEWEST;

    Jdk jdk() {
        return this == OLD ? Jdk.current() : Jdk.newest().orElse(Jdk.current());
    }

    /** Takes {@code group:artifact:old:newest} for each library, or a plain {@code group:artifact:version}. */
    List<String> classPath(String... libraries) {
        return TestLibraries.classPath(Stream.of(libraries).map(this::choose).toArray(String[]::new));
    }

    /** Starts a program that {@link #assertAgentLeavesNothing} can check. */
    Subject start(Path directory, List<String> classPath) throws Exception {
        return Subject.start(jdk(), directory, List.of(Subject.spy(directory)), classPath);
    }

    /**
     * As {@link #start}, with a source file from the test resources. That is for libraries which would change how the
     * tests themselves run or log, and so cannot be on their class path.
     */
    Subject start(Path directory, List<String> libraries, String source) throws Exception {
        Path classes = Files.createDirectory(directory.resolve("classes"));
        String file = Path.of(LibraryAge.class.getResource(source).toURI()).toString();
        String jars = String.join(File.pathSeparator, libraries);
        assertThat(ToolProvider.findFirst("javac")
                        .orElseThrow()
                        .run(
                                System.out,
                                System.err,
                                "-g",
                                "-proc:none",
                                "-nowarn",
                                "-cp",
                                jars,
                                "-d",
                                "" + classes,
                                file))
                .isZero();
        return start(
                directory,
                Stream.concat(Stream.of("" + classes), libraries.stream()).toList());
    }

    /** Stops the agent, and waits until its class loader and threads have gone. */
    static void assertAgentLeavesNothing(Subject subject, Console console) throws Exception {
        console.call("agent.stop");
        Console.patiently().until(() -> subject.run("Spy leftovers"), LeavingIT.NOTHING::equals);
    }

    private String choose(String library) {
        String[] parts = library.split(":", -1);
        return parts[0] + ":" + parts[1] + ":" + parts[this == OLD ? 2 : parts.length - 1];
    }
}

package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AnnotationsAtLoadIT {
    private static final String APP = """
            import dev.telltale.*; import dev.telltale.internal.extension.Extensions;
            class App {
                @Memoize static long fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
                @Traced(oneShot = true, result = true) private static long answer(int n) { return fibonacci(n); }
                @Traced(arguments = "typo") static void mistaken() {}
                public static void main(String[] arguments) {
                    Telltale.attach("print", "app.**", event -> System.out.println(event.name() + event.metadata()));
                    mistaken();
                    answer(90);
                    Telltale.events();
                    System.out.println(Extensions.json(Extensions.topics().get("unwoven").get()));
                }
            }""";

    @ParameterizedTest
    @MethodSource("dev.telltale.internal.testing.Jdk#all")
    void agentWeavesAsClassesLoadAndReportsOnlyWhatItCouldNot(Jdk jdk, @TempDir Path directory) throws Exception {
        String probe = jar("core", "telltale-probe");
        String source = Files.writeString(directory.resolve("App.java"), APP).toString();
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-g", "--release", "17", "-proc:none", "-cp", probe, source))
                .isZero();
        ProcessBuilder command = new ProcessBuilder(
                jdk.java().toString(),
                "-javaagent:" + jar("agent", "telltale-agent"),
                "-cp",
                directory + File.pathSeparator + probe,
                "App");

        try (Child app = Child.start(command, directory.resolve("s"))) {
            assertThat(app.awaitExit()).as(app.output()).isZero();
            assertThat(app.output())
                    .contains(
                            "App.java:5: mistaken has no parameter \"typo\"",
                            "app.answer{n=90, result=2880067194370816120}",
                            "\"method\":\"mistaken\"")
                    .doesNotContain("\"method\":\"answer\"", "app.mistaken");
        }
    }

    private static String jar(String module, String artifact) throws IOException {
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("telltale.root"), "probe", module, "target"))) {
            return files.filter(file -> file.getFileName().toString().matches(artifact + "-[\\d.]+(-SNAPSHOT)?\\.jar"))
                    .findFirst()
                    .orElseThrow()
                    .toString();
        }
    }
}

package dev.telltale.internal.repl.annotations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.repl.Run;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnnotationCommandsTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    Path directory;

    @Test
    void wovenProgramFollowsTheLevelThatAConsoleSets() throws Exception {
        compile("""
                import dev.telltale.*;
                class App {
                    @Traced(oneShot = true, level = System.Logger.Level.DEBUG) static void echo(String line) {}
                    public static void main(String[] arguments) {
                        Telltale.attach("print", "app.*", event -> System.out.println("traced " + event.metadata("line")));
                        Telltale.listen();
                        System.out.println("ready");
                        new java.util.Scanner(System.in).forEachRemaining(line -> {
                            echo(line);
                            System.out.println("after " + line);
                        });
                    }
                }""");
        assertThat(run("weave", directory.toString()).out()).isEqualToIgnoringNewLines("Wove 1 class.");
        assertThat(run("weave", directory.toString(), "--json").out())
                .isEqualToIgnoringNewLines("{\"woven\":0,\"already\":1,\"purged\":0}");
        String java = Jdk.current().java().toString();

        try (Child app = Child.start(
                new ProcessBuilder(java, "-cp", directory + File.pathSeparator + CLASS_PATH, "App"), sockets())) {
            app.awaitLine("ready");
            String pid = Long.toString(app.pid());
            assertThat(run("-t", pid, "level", "Info").out()).startsWith("The level is info");
            app.send("one");
            app.awaitLine("after one");
            assertThat(run("-t", pid, "level", "--json").out()).isEqualToIgnoringNewLines("{\"level\":\"info\"}");
            run("-t", pid, "level", "debug");
            app.send("two");
            app.awaitLine("after two");

            assertThat(app.output()).contains("traced two").doesNotContain("traced one");
        }
    }

    @Test
    void mistakeFailsTheCommandWithFileAndLine() throws IOException {
        compile("abstract class App {\n\n    @dev.telltale.Traced abstract void pay();\n}");

        Run run = run("weave", directory.toString(), "--source-path", directory.toString());

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains(directory.resolve("App.java") + ":3: @Traced is on pay", "Nothing was woven");
    }

    @Test
    void unknownLevelIsWrongUsageAndAMissingDirectoryFails() {
        assertThat(run("level", "loud"))
                .returns(2, Run::status)
                .extracting(Run::err)
                .asString()
                .contains("\"loud\"");
        assertThat(run("weave", directory.toString(), "--level", "loud").status())
                .isEqualTo(2);
        assertThat(run("weave", "no-such-classes"))
                .returns(1, Run::status)
                .extracting(Run::err)
                .asString()
                .contains("is not a directory");
    }

    private void compile(String source) throws IOException {
        Path file = Files.writeString(directory.resolve("App.java"), source);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-g", "-proc:none", "-cp", CLASS_PATH, file.toString()))
                .isZero();
    }

    private Run run(String... arguments) {
        return Run.of(sockets(), arguments);
    }

    private Path sockets() {
        return directory.resolve("s");
    }
}

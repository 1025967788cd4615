package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.recording.RecordingTarget;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** {@code run} on a script that starts JVMs as a build does. The build tools are stand-ins with the real main classes' names. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It runs a shell script")
class RunIT {
    private static final String MAVEN = "org.codehaus.plexus.classworlds.launcher.Launcher";
    private static final String DAEMON = "org.gradle.launcher.daemon.bootstrap.GradleDaemon";

    @TempDir
    Path directory;

    @Test
    void theForksShareARecordingWithoutTheBuildToolAndNoDaemonStays() throws Exception {
        compile(List.of(
                source(MAVEN, "Thread.sleep(600);"),
                source(
                        DAEMON,
                        "Files.writeString(Path.of(\"daemon\"), \"\" + ProcessHandle.current().pid()); Thread.sleep(90_000);"),
                source("com.acme.Fork", "work(Integer.parseInt(arguments[0])); System.out.println(\"forked\");")));
        String script = "\"$0\" " + DAEMON + " >/dev/null 2>&1 & \"$0\" " + MAVEN
                + "; \"$0\" com.acme.Fork 700; \"$0\" com.acme.Fork 1;"
                + " until [ -s daemon ]; do sleep 0.1; done; exit 3";
        ProcessBuilder builder = new ProcessBuilder(
                        Jdk.current().java().toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dtelltale.agent=" + Subject.AGENT,
                        "-cp",
                        System.getProperty("java.class.path"),
                        dev.telltale.internal.repl.Main.class.getName(),
                        "run",
                        "--no-instrument",
                        "--trace",
                        "com.acme.Fork#work",
                        "--args",
                        "--where",
                        "duration > 500ms",
                        "--",
                        "sh",
                        "-c",
                        script,
                        Jdk.current().java().toString())
                .directory(directory.toFile());
        builder.environment().put("CLASSPATH", directory.toString());

        try (Child run = Child.start(builder, directory.resolve("sockets"))) {
            assertThat(run.awaitExit()).as(run::output).isEqualTo(3);
            assertThat(run.output())
                    .contains("the 2 JVMs", "The slowest traced call:", "millis=700", "Fork.work(Fork.java:")
                    .doesNotContain("Launcher");
            assertThat(ProcessHandle.of(Long.parseLong(Files.readString(directory.resolve("daemon"))))
                            .flatMap(daemon -> daemon.info().command()))
                    .isEmpty();

            String hint = run.awaitLine("in this terminal with");
            Model model = new Model();
            try (Feed feed = new RecordingTarget(Path.of(hint.substring(hint.indexOf(" -t ") + 4))).open(model)) {
                assertThat(feed.ended().get().message()).isEmpty();
            }
            assertThat(model.sources()).extracting(ProgramRun::name).containsExactly("Fork", "Fork");
        }
    }

    private String source(String className, String body) throws IOException {
        int dot = className.lastIndexOf('.');
        String name = className.substring(dot + 1);
        return Files.writeString(
                        directory.resolve(name + ".java"), """
                        package %s;
                        import java.nio.file.*;
                        public class %s {
                            static void work(int millis) throws Exception { Thread.sleep(millis); }
                            public static void main(String[] arguments) throws Exception { %s }
                        }""".formatted(className.substring(0, dot), name, body))
                .toString();
    }

    private void compile(List<String> files) {
        List<String> arguments = new ArrayList<>(List.of("-g", "-proc:none", "-d", directory.toString()));
        arguments.addAll(files);
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
    }
}

package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.samples.pets.Clinic;

class SpringBeansIT {
    private static final String CLINIC = Clinic.class.getName() + "$";

    @TempDir
    Path directory;

    @Test
    void eachCallIsOneSpanInAJarWhosePackageStartsAsSpringsDo() throws Exception {
        try (Subject clinic = startFromJar();
                Console console = clinic.console()) {
            console.call("instrument", "kinds", List.of("spring"));
            String worker = clinic.run("visit");

            assertThat(worker).isNotEqualTo("main");
            assertThat(console.roots(3))
                    .extracting(Console::outline, SpanNode::thread)
                    .containsExactly(
                            tuple(CLINIC + "Owners.findName", "main"),
                            tuple(CLINIC + "Reminders.check", "main"),
                            tuple(CLINIC + "Reminders.send", worker));

            console.call("instrument", "off", true);
            console.trace(CLINIC + "Reminders#send");
            clinic.run("visit");

            assertThat(console.outlines(1)).containsExactly(CLINIC + "Reminders.send");
        }
    }

    /** Classes in a directory are the application's whatever their names, so the harder case is a jar. */
    private Subject startFromJar() throws Exception {
        String jar = directory.resolve("clinic.jar").toString();
        assertThat(ToolProvider.findFirst("jar")
                        .orElseThrow()
                        .run(System.out, System.err, "cf", jar, "-C", Subject.place(Clinic.class), "org"))
                .isZero();
        List<String> classPath = new ArrayList<>(List.of(jar));
        classPath.addAll(TestLibraries.classPath(
                "org.springframework:spring-context:7.1.0", "org.springframework.data:spring-data-commons:4.2.0"));
        Path sockets = directory.resolve("sockets");
        ProcessBuilder command = new ProcessBuilder(
                Jdk.current().java().toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                String.join(File.pathSeparator, classPath),
                Clinic.class.getName());
        Subject clinic = new Subject(Child.start(command, sockets), sockets);
        clinic.child().awaitLine("ready");
        return clinic;
    }
}

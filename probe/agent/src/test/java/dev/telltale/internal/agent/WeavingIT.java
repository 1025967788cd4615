package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Places where woven code could fail to link or to verify. */
class WeavingIT {
    private static final String JDKS = "dev.telltale.internal.testing.Jdk#all";

    @TempDir
    Path directory;

    @ParameterizedTest
    @MethodSource(JDKS)
    void newestClassFilesWorkInNamedModulesAndIsolatingLoadersAndOneTooLargeIsLeft(Jdk jdk) throws Exception {
        Path classes = compilePlugin(jdk);
        List<String> asModule = List.of("-p", classes.toString(), "--add-modules", "com.example.plugin");
        try (Subject subject = Subject.start(jdk, directory, asModule);
                Console console = subject.console()) {
            String isolated = "Plugins call com.example.plugin.Plugin " + classes;
            assertThat(subject.run(isolated)).isEqualTo("null 3 21841");
            assertThat(subject.run("Plugins inModule com.example.plugin.Plugin"))
                    .isEqualTo("com.example.plugin 3 21841");

            Message trace = console.trace("com.example.plugin.*#* com.example.plugin.Plugin#new", "args", true);

            assertThat(subject.run(isolated)).isEqualTo("null 3 21841");
            assertThat(subject.run("Plugins inModule com.example.plugin.Plugin"))
                    .isEqualTo("com.example.plugin 3 21841");
            assertThat(console.outlines(6))
                    .filteredOn("com.example.plugin.Plugin.call"::equals)
                    .hasSize(2);
            assertThat(trace.objects("skipped"))
                    .extracting(skipped -> skipped.text("class") + ": " + skipped.text("reason"))
                    .containsOnly("com.example.plugin.Huge: count would pass the JVM's limit of 64 KB for a method");
        }
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void jacocoAndOpenTelemetryMayBePresent(Jdk jdk) throws Exception {
        Path agents = Subject.AGENT.resolveSibling("other-agents");
        List<String> options = List.of(
                "-javaagent:" + agents.resolve("org.jacoco.agent-runtime.jar") + "=output=none,includes=com.example.*",
                "-javaagent:" + agents.resolve("opentelemetry-javaagent.jar"),
                "-Dotel.traces.exporter=none",
                "-Dotel.metrics.exporter=none",
                "-Dotel.logs.exporter=none");
        try (Subject subject = Subject.start(jdk, directory, options);
                Console console = subject.console()) {
            subject.run("Web send /warm");
            console.roots(0);
            console.trace("Web#send Cart#*");
            console.call("instrument", "kinds", List.of("client"));

            assertThat(subject.run("Shop total")).isEqualTo("20");
            assertThat(subject.run("Web send /a")).as("OpenTelemetry's header").startsWith("00-");
            assertThat(console.outlines(2)).containsExactly("Cart.total", "Web.send(http.client.request)");

            console.call("agent.stop");
            assertThat(subject.run("Shop total")).isEqualTo("20");
            assertThat(subject.run("Web send /a")).startsWith("00-");
        }
    }

    /** With the JDK's own compiler, and on 25 with statements ahead of a constructor's call of another. */
    private Path compilePlugin(Jdk jdk) throws Exception {
        Path module = Files.writeString(
                directory.resolve("module-info.java"), "module com.example.plugin { exports com.example.plugin; }");
        Path source = Files.writeString(directory.resolve("Plugin.java"), """
                package com.example.plugin;
                public class Plugin implements java.util.concurrent.Callable<String> {
                    final long size;
                    public Plugin() { %s }
                    Plugin(long size) { this.size = size; }
                    public String call() { return getClass().getModule().getName() + " " + size + " " + Huge.count(0); }
                }
                class Huge { static int count(int n) { %s return n + 1; } }
                """.formatted(
                        jdk.version() >= 25
                                ? "long n = 0; while (n < 3) n++; this(n); if (n < 0) return;"
                                : "this(new String(\"abc\").isEmpty() ? 0 : 3);",
                        "n++; ".repeat(21_840)));
        Path classes = directory.resolve("classes");
        ProcessBuilder javac = new ProcessBuilder(
                jdk.home().resolve("bin/javac").toString(),
                "-J-XX:TieredStopAtLevel=1",
                "-d",
                classes.toString(),
                module.toString(),
                source.toString());
        try (Child compiler = Child.start(javac, directory)) {
            assertThat(compiler.awaitExit()).as(compiler::output).isZero();
        }
        return classes;
    }
}

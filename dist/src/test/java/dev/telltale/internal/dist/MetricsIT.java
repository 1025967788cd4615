package dev.telltale.internal.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The metrics commands of the packaged console, against a program that has the probe and nothing else. */
class MetricsIT {
    @TempDir
    Path folder;

    static final class Program {
        public static void main(String[] arguments) throws IOException {
            Telltale.span("shop.query");
            Telltale.event("shop.hit");
            Telltale.listen();
            System.out.println("ready");
            BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
            while (in.readLine() != null) {
                for (int millis = 1; millis <= 100; millis++) {
                    Telltale.span("shop.query").with("table", "orders").record(Duration.ofMillis(millis));
                    Telltale.event("shop.hit")
                            .measure("bytes", 10)
                            .with("key", "\u001b[2J")
                            .emit();
                }
                System.out.println("emitted");
            }
        }
    }

    @Test
    void theAgentBringsMetricsAndReportersToAProgramThatLacksThem() throws Exception {
        String classPath = Checkout.jar("probe/core", "probe")
                + File.pathSeparator
                + Checkout.ROOT.resolve("dist/target/test-classes");
        try (Child program = Child.start(
                new ProcessBuilder(Jdk.current().java().toString(), "-cp", classPath, Program.class.getName()),
                folder.resolve("sockets"))) {
            program.awaitLine("ready");
            Console console = new Console(program.pid(), folder.resolve("sockets"));
            Path file = Files.writeString(
                    folder.resolve("m.properties"), "shop.hit.bytes.type=sum\nshop.hit.bytes.tags=key");

            assertThat(console.run("metrics")).contains("There are no metrics");
            console.run(
                    "attach", "lines", "shop.hit", "json", "--set", "file=" + folder.resolve("hits.jsonl"), "--keep");
            console.run("metric", "summary", "shop.query.stop.duration", "--tags", "table", "--keep");
            console.run("metric", "load", file.toString(), "--keep");
            assertThat(console.run("metric", "counter", "shop.hit")).contains("Add --keep");
            program.send("emit");
            program.awaitLine("emitted");
            console.run("detach", "lines");
            assertThat(Files.readAllLines(folder.resolve("hits.jsonl"))).hasSize(100);

            Message summary = Message.parse(console.run("metrics", "shop.query", "--json"));
            assertThat(summary.text("type")).isEqualTo("summary");
            assertThat(summary.object("tags").fields()).isEqualTo(Map.of("table", "orders"));
            assertThat(summary.number("value")).isBetween(49_500_000L, 50_500_000L);
            assertThat(console.run("metrics")).hasLineCount(3).contains("key=\\u001b[2J", "1,000", "100ms");

            Message reporter =
                    Message.parse(console.run("reporter", "prometheus", "--set", "port=0", "--keep", "--json"));
            try (InputStream page = URI.create(reporter.text("address")).toURL().openStream()) {
                assertThat(new String(page.readAllBytes(), StandardCharsets.UTF_8))
                        .contains("shop_query_stop_duration_seconds_sum{table=\"orders\"} 5.05\n");
            }
        }
    }

    private record Console(long pid, Path sockets) {
        String run(String... arguments) throws IOException, InterruptedException {
            Path home = Checkout.ROOT
                    .resolve("dist/target")
                    .resolve("telltale-" + Checkout.VERSION)
                    .resolve("telltale-" + Checkout.VERSION);
            List<String> command = new ArrayList<>(List.of(
                    Jdk.current().java().toString(),
                    "-XX:TieredStopAtLevel=1",
                    "-Dtelltale.agent=" + Checkout.jar("probe/agent", "agent"),
                    "-jar",
                    home.resolve("lib/telltale.jar").toString(),
                    "-t",
                    "" + pid));
            command.addAll(List.of(arguments));
            try (Child console = Child.start(new ProcessBuilder(command), sockets)) {
                assertThat(console.awaitExit()).as(console.output()).isZero();
                return console.output();
            }
        }
    }
}

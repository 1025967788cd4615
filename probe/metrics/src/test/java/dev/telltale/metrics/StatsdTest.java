package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Event;
import dev.telltale.Telltale;
import dev.telltale.internal.testing.Child;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.newsclub.net.unix.AFUNIXDatagramSocket;
import org.newsclub.net.unix.AFUNIXSocketAddress;

class StatsdTest extends Fixture {
    private DatagramSocket receiver;

    @BeforeEach
    void bind() throws IOException {
        receiver = closing(new DatagramSocket(0, LOOPBACK));
    }

    @Test
    void sendsWhatWasGainedInEachIntervalAndNothingForAnIdleOne() throws IOException {
        Metric.sum("s.a", "n").register();
        emit("s.a", 1_000);
        closing(toReceiver().interval(SOON).prefix("app").start());

        emit("s.a", 5);
        assertThat(next(receiver)).isEqualTo("app.s.a.n:5|c");
        emit("s.a", 2.5);
        assertThat(next(receiver)).isEqualTo("app.s.a.n:2.5|c");
    }

    @Test
    void plainStatsdGetsTagsAsSegmentsTimesInMillisecondsAndSafeNegativeGauges() throws IOException {
        Metric.lastValue("s.a", "n").tags("room", "absent").register();
        Metric.summary("s.query.stop", "duration").named("s.query").register();
        StatsD reporter = toReceiver().start();
        emit("s.a", -4, Map.of("room", "a.b:1|c\nevil"));
        Telltale.span("s.query").record(Duration.ofMillis(12));
        reporter.close();

        assertThat(next(receiver).lines())
                .containsExactly(
                        "s.a.n.a_b_1_c_evil.none:0|g",
                        "s.a.n.a_b_1_c_evil.none:-4|g",
                        "s.query.count:1|c",
                        "s.query.sum:12|c",
                        "s.query.p50:12|g",
                        "s.query.p90:12|g",
                        "s.query.p99:12|g",
                        "s.query.max:12|g");
    }

    @Test
    void dogStatsdGetsCleanTagsAndOneWeightedLineForEachBucketOfTheInterval() throws IOException {
        Metric.counter("s.a").tags("who", "token").register();
        Metric.distribution("s.a", "n").register();
        emit("s.a", 100);
        StatsD reporter = toReceiver().dogStatsD().start();
        IntStream.of(2, 2, 2, 2, 700).forEach(n -> emit("s.a", n, Map.of("who", "\u00e9,x:y|#z\n", "token", "t0p")));
        reporter.close();

        assertThat(next(receiver).lines())
                .containsExactly(
                        "s.a:5|c|#who:\u00e9_x_y__z_,token:_masked_", "s.a.n:2|d|@0.25", "s.a.n:699.977142857143|d");
    }

    @Test
    void differentTagValuesStayDifferentInEveryReporter() throws IOException {
        List<String> values = List.of(
                "\u6771\u4eac",
                "\u5927\u962a",
                "\ud83d\ude00",
                "\ud83d\ude01",
                "a b",
                "a.b",
                "a/b",
                "a:b",
                "a_b",
                "",
                "none",
                "\1",
                "\u2401",
                "x".repeat(128) + "1",
                "x".repeat(128) + "2");
        Metric.counter("s.a").tags("city").register();
        StatsD plain = toReceiver().start();
        StatsD dog = toReceiver().dogStatsD().start();
        values.forEach(value -> emit("s.a", 1, Map.of("city", value)));

        plain.close();
        assertThat(next(receiver).lines())
                .hasSameSizeAs(values)
                .doesNotHaveDuplicates()
                .allMatch(line -> line.matches("s\\.a\\.[\\w-]+:1\\|c"))
                .contains("s.a.u6771u4eac:1|c", "s.a.u5927u962a:1|c");
        dog.close();
        assertThat(next(receiver).lines()).hasSameSizeAs(values).doesNotHaveDuplicates();
        assertThat(Prometheus.scrape().lines().filter(line -> line.startsWith("s_a_total")))
                .hasSameSizeAs(values)
                .doesNotHaveDuplicates();
    }

    @Test
    void aTagValueKeepsItsSpellingWhenASimilarOneComesLater() throws IOException {
        Metric.sum("s.a", "n").tags("path").register();
        closing(toReceiver().interval(SOON).start());

        emit("s.a", 1, Map.of("path", "a/b"));
        assertThat(next(receiver)).isEqualTo("s.a.n.a_b:1|c");
        emit("s.a", 2, Map.of("path", "a_b"));
        assertThat(next(receiver)).isEqualTo("s.a.n.a_b-00017804:2|c");
        emit("s.a", 3, Map.of("path", "a/b"));
        assertThat(next(receiver)).isEqualTo("s.a.n.a_b:3|c");
    }

    @Test
    void packetsAreFullOfWholeLinesAndNeverOverTheLimit() throws IOException {
        Metric.counter("s.a").tags("id").register();
        StatsD reporter = toReceiver().dogStatsD().start();
        IntStream.range(1_000, 1_400).forEach(id -> emit("s.a", 1, Map.of("id", "\u00e9" + id)));
        reporter.close();

        List<String> lines = new ArrayList<>();
        while (lines.size() < 400) {
            String packet = next(receiver);
            lines.addAll(packet.lines().toList());
            assertThat(packet.getBytes(StandardCharsets.UTF_8).length)
                    .isBetween(lines.size() < 400 ? 1_472 - 18 : 1, 1_472);
        }
        assertThat(lines).doesNotHaveDuplicates().allMatch(line -> line.matches("s\\.a:1\\|c\\|#id:\u00e9\\d{4}"));
    }

    @Test
    void aLineLongerThanAPacketIsDroppedAndCounted() throws IOException {
        List<Event> reports = capture("telltale.report.statsd");
        Metric.counter("s.a").tags("id").register();
        StatsD reporter = toReceiver().maxPacketBytes(64).start();
        emit("s.a", 1, Map.of("id", "x".repeat(64)));
        emit("s.a", 1, Map.of("id", "short"));
        reporter.close();

        assertThat(next(receiver)).isEqualTo("s.a.short:1|c");
        assertThat(reports.get(0).measurements()).isEqualTo(Map.of("packets", 1L, "lines", 1L, "dropped", 1L));
    }

    @Test
    void aReceiverThatComesLateGetsTheNextInterval() throws IOException {
        List<Event> reports = capture("telltale.report.statsd");
        Metric.lastValue("s.a", "n").register();
        emit("s.a", 3);
        int port = receiver.getLocalPort();
        StatsD.Builder settings = toReceiver().interval(SOON);
        receiver.close();
        closing(settings.start());
        await().until(() -> reports.size() > 3);

        assertThat(next(closing(new DatagramSocket(port, LOOPBACK)))).isEqualTo("s.a.n:3|g");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It has no Unix datagram sockets")
    void aUnixSocketMayBeAbsentAtFirst(@TempDir Path folder) throws IOException {
        List<Event> reports = capture("telltale.report.dogstatsd");
        Metric.lastValue("s.a", "n").register();
        emit("s.a", -3);
        closing(StatsD.unix(folder.resolve("s")).dogStatsD().interval(SOON).start());
        await().until(() -> !reports.isEmpty());

        assertThat(reports.get(0).measurement("dropped")).isEqualTo(1L);
        assertThat(reports.get(0).metadata("reason")).isNotNull();
        assertThat(next(unix(folder.resolve("s")))).isEqualTo("s.a.n:-3|g");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It has no Unix datagram sockets")
    void aUnixReceiverThatDoesNotReadLosesLinesAndDoesNotHangTheReporter(@TempDir Path folder) throws IOException {
        List<Event> reports = capture("telltale.report.statsd");
        unix(folder.resolve("s"));
        Metric.lastValue("s.a", "n").tags("id").maxSeries(2_000).register();
        IntStream.range(0, 2_000).forEach(id -> emit("s.a", 1, Map.of("id", "x".repeat(40) + id)));
        closing(StatsD.unix(folder.resolve("s"))
                .maxPacketBytes(64)
                .interval(SOON)
                .start());
        await().until(() -> !reports.isEmpty());

        Event report = reports.get(0);
        assertThat(report.measurement("lines").longValue()).isBetween(1L, 1_999L);
        assertThat(report.measurement("lines").longValue()
                        + report.measurement("dropped").longValue())
                .isEqualTo(2_000);
    }

    private StatsD.Builder toReceiver() {
        return StatsD.udp(LOOPBACK.getHostAddress(), receiver.getLocalPort()).interval(NEVER);
    }

    private DatagramSocket unix(Path path) throws IOException {
        AFUNIXDatagramSocket socket = closing(AFUNIXDatagramSocket.newInstance());
        socket.bind(AFUNIXSocketAddress.of(path));
        return socket;
    }

    static String next(DatagramSocket socket) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
        socket.setSoTimeout((int) Child.PATIENCE.toMillis());
        socket.receive(packet);
        return new String(packet.getData(), 0, packet.getLength(), StandardCharsets.UTF_8);
    }
}

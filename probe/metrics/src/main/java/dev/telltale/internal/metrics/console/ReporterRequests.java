package dev.telltale.internal.metrics.console;

import dev.telltale.internal.extension.CommandRequest;
import dev.telltale.internal.extension.ConsoleSession;
import dev.telltale.internal.metrics.background.SettingChecks;
import dev.telltale.internal.metrics.config.TextOptions;
import dev.telltale.internal.metrics.report.DatagramSender;
import dev.telltale.internal.metrics.report.PollingJob;
import dev.telltale.internal.metrics.report.PrometheusServer;
import dev.telltale.internal.metrics.report.ReporterEntry;
import dev.telltale.internal.metrics.report.ReporterJob;
import dev.telltale.internal.metrics.report.StatsdSender;
import dev.telltale.internal.metrics.report.VmFigures;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;

/** Starts a reporter or the poller for a console. */
final class ReporterRequests {
    private static final String LOOPBACK = "127.0.0.1";
    private static final int PROMETHEUS_PORT = 9464;
    private static final int STATSD_PORT = 8125;

    private ReporterRequests() {}

    static Map<String, ?> start(CommandRequest request, ConsoleSession session) {
        String kind = request.text("kind");
        Map<String, ?> given = request.object("options").fields();
        try {
            Function<ReporterEntry, ReporterJob> starter = switch (kind) {
                case "prometheus" -> prometheus(new TextOptions(given, "host, port"));
                case "statsd", "dogstatsd" ->
                    statsd(new TextOptions(given, "host, port, socket, interval, prefix, maxPacketBytes"), kind);
                case "poller" -> poller(new TextOptions(given, "interval"));
                default -> throw TextOptions.invalid("The reporter", kind, "prometheus, statsd, dogstatsd or poller");
            };
            ReporterEntry entry = ReporterEntry.start(kind, starter, session, request.flag("keep"));
            return Map.of("handler", entry.id(), "address", entry.address());
        } catch (NoClassDefFoundError e) {
            throw missingModule("jdk.httpserver", e);
        }
    }

    static IllegalStateException missingModule(String module, NoClassDefFoundError cause) {
        return new IllegalStateException(
                "The program's Java runtime lacks the module " + module + ". Start it with --add-modules " + module
                        + ".",
                cause);
    }

    private static Function<ReporterEntry, ReporterJob> prometheus(TextOptions options) {
        int port = SettingChecks.range("port", options.whole("port").orElse(PROMETHEUS_PORT), 0, 65_535);
        InetSocketAddress address = new InetSocketAddress(options.text("host").orElse(LOOPBACK), port);
        return entry -> new PrometheusServer(address, PrometheusServer.REQUEST_DEADLINE, entry);
    }

    private static Function<ReporterEntry, ReporterJob> statsd(TextOptions options, String kind) {
        DatagramSender receiver;
        if (options.text("socket").isEmpty()) {
            int port = SettingChecks.range("port", options.whole("port").orElse(STATSD_PORT), 1, 65_535);
            receiver = DatagramSender.udp(options.text("host").orElse(LOOPBACK), port);
        } else if (options.text("host").isPresent() || options.text("port").isPresent()) {
            throw new IllegalArgumentException("Give either a socket, or a host and port.");
        } else {
            receiver = DatagramSender.unix(
                    HandlerKinds.absolute("socket", options.text("socket").orElseThrow()));
        }
        StatsdSender.Settings settings = new StatsdSender.Settings(
                receiver,
                kind.equals("dogstatsd"),
                options.text("prefix").orElse(""),
                options.time("interval").orElse(StatsdSender.DEFAULT_INTERVAL),
                options.whole("maxPacketBytes").orElse(StatsdSender.DEFAULT_PACKET_BYTES));
        return entry -> new StatsdSender(settings, entry);
    }

    private static Function<ReporterEntry, ReporterJob> poller(TextOptions options) {
        Duration interval =
                SettingChecks.time("interval", options.time("interval").orElse(Duration.ofSeconds(1)));
        return entry -> new PollingJob(interval, VmFigures.tasks(), entry);
    }
}

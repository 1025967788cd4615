package dev.telltale.internal.metrics.report;

import dev.telltale.internal.metrics.background.SettingChecks;
import dev.telltale.internal.metrics.background.Workers;
import dev.telltale.internal.metrics.store.MetricDefinition;
import dev.telltale.internal.metrics.store.MetricRegistry;
import dev.telltale.internal.metrics.store.MetricSeries;
import dev.telltale.internal.metrics.store.MetricSnapshot;
import dev.telltale.internal.metrics.store.SeriesTotals;
import java.time.Duration;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Sends what each series gained, once an interval and once more when it is closed. */
public final class StatsdSender implements ReporterJob {
    public static final Duration DEFAULT_INTERVAL = Duration.ofSeconds(10);
    /** What one Ethernet frame holds, less the IPv4 and UDP headers. */
    public static final int DEFAULT_PACKET_BYTES = 1_472;

    public record Settings(DatagramSender receiver, boolean dog, String prefix, Duration interval, int maxPacketBytes) {
        public Settings {
            SettingChecks.time("interval", interval);
            SettingChecks.range("maxPacketBytes", maxPacketBytes, 64, 65_507);
            SettingChecks.range("The length of prefix", prefix.length(), 0, 200);
        }

        public String kind() {
            return dog ? "dogstatsd" : "statsd";
        }
    }

    private final Settings settings;
    private final ReporterEntry entry;
    private final Workers workers = new Workers(Workers.Stage.DELIVERS, Workers.DEFAULT_DEADLINE, () -> {});
    private Map<MetricSeries, SeriesTotals> sent = new HashMap<>();
    private IdentityHashMap<MetricDefinition, StatsdTagValues> tagValues = new IdentityHashMap<>();

    public StatsdSender(Settings settings, ReporterEntry entry) {
        this.settings = settings;
        this.entry = entry;
        // Values from before the reporter started do not belong to its first interval.
        MetricRegistry.snapshots()
                .forEach(metric -> metric.rows().forEach(row -> sent.put(row.series(), row.totals())));
        workers.start(entry.id(), this::run);
    }

    @Override
    public String address() {
        return settings.receiver().address();
    }

    @Override
    public void close() {
        workers.close();
    }

    private void run() {
        boolean more = true;
        while (more) {
            more = workers.pause(settings.interval().toNanos());
            if (entry.isPaused()) {
                advance(line -> {});
            } else {
                StatsdPackets packets = new StatsdPackets(settings.receiver(), settings.maxPacketBytes());
                advance(packets::add);
                packets.finish(entry.report());
            }
        }
    }

    private void advance(Consumer<String> out) {
        Map<MetricSeries, SeriesTotals> now = new HashMap<>();
        IdentityHashMap<MetricDefinition, StatsdTagValues> liveTagValues = new IdentityHashMap<>();
        MetricRegistry.snapshots().forEach(metric -> {
            StatsdTagValues values = tagValues.getOrDefault(metric.definition(), new StatsdTagValues(settings.dog()));
            liveTagValues.put(metric.definition(), values);
            values.reserveUnchanged(metric.rows());
            for (MetricSnapshot.Row row : metric.rows()) {
                now.put(row.series(), row.totals());
                SeriesTotals before = sent.get(row.series());
                new StatsdLines(
                                metric.definition(),
                                values.spell(row.series().tags()),
                                settings.prefix(),
                                settings.dog(),
                                out)
                        .write(before == null ? row.totals() : row.totals().since(before));
            }
        });
        sent = now;
        tagValues = liveTagValues;
    }
}

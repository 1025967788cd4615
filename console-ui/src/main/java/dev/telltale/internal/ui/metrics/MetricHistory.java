package dev.telltale.internal.ui.metrics;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.reply.MetricInfo;
import dev.telltale.internal.client.reply.SeriesInfo;
import dev.telltale.internal.client.reply.SeriesInfo.Figure;
import dev.telltale.internal.client.request.MetricProtocol;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The last two minutes of each metric, with one value a second. A program sends only current figures, so the history is
 * kept here. Thread-safe.
 */
public final class MetricHistory implements StreamListener {
    static final List<Figure> PERCENTILES = List.of(Figure.VALUE, Figure.P90, Figure.P99);

    private static final int SECONDS = 120;
    private static final int MAX_TRACKS = 3_000;
    private static final long SECOND_NANOS = 1_000_000_000;
    private static final long LOOK_NANOS = 50_000_000;

    private final Model model;
    private final Map<ProgramRun, Arrival> arrivals = new HashMap<>();
    private Map<Key, Track> tracks = new HashMap<>();
    private long lookedNanos;
    private long sampledNanos;
    private @Nullable Map<Key, double[]> held;
    private long heldNanos;

    /**
     * A state and when it arrived. States come about twice a second, so a rate is divided by the time between two of
     * them.
     */
    private record Arrival(List<MetricInfo> state, long timeNanos) {}

    private record Key(@Nullable ProgramRun source, String metric, Object series, Figure figure) {}

    private static final class Track {
        /** Replaced and never changed, so a chart can keep it. */
        double[] values = new double[0];

        private double total = Double.NaN;
        private long totalNanos;

        void add(double value) {
            int from = values.length == SECONDS ? 1 : 0;
            values = Arrays.copyOfRange(values, from, values.length + 1);
            values[values.length - 1] = value;
        }

        double rate(double newTotal, long arrivedNanos, long nowNanos) {
            boolean fresh = arrivedNanos > totalNanos;
            double rate = fresh ? (newTotal - total) * SECOND_NANOS / (arrivedNanos - totalNanos) : 0;
            total = newTotal;
            totalNanos = fresh && nowNanos - arrivedNanos < SECOND_NANOS ? arrivedNanos : nowNanos;
            return rate;
        }
    }

    private MetricHistory(Model model) {
        this.model = model;
    }

    /** Starts following a model. Like any query of the model, this may block. */
    public static MetricHistory of(Model model) {
        MetricHistory history = new MetricHistory(model);
        model.addListener(history);
        return history;
    }

    @Override
    public void tick(long timeNanos) {
        if (Math.abs(timeNanos - lookedNanos) >= LOOK_NANOS) {
            lookedNanos = timeNanos;
            look(MetricProtocol.STATE.in(model), timeNanos);
        }
    }

    /** While paused, queries return the values at the start of the pause. Recording continues in the background. */
    public synchronized void setPaused(boolean paused) {
        held = paused
                ? tracks.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().values))
                : null;
        heldNanos = sampledNanos;
    }

    /** Oldest first. For a counter or a sum, these are changes a second. */
    synchronized double[] values(@Nullable ProgramRun source, MetricInfo metric, SeriesInfo series, Figure figure) {
        Key key = new Key(source, metric.name(), series.tags(), figure);
        if (held != null) {
            return held.getOrDefault(key, new double[0]);
        }
        Track track = tracks.get(key);
        return track == null ? new double[0] : track.values;
    }

    synchronized long lastSecondNanos() {
        return held == null ? sampledNanos : heldNanos;
    }

    synchronized void look(Map<ProgramRun, List<MetricInfo>> states, long timeNanos) {
        arrivals.keySet().retainAll(states.keySet());
        states.forEach((source, state) -> arrivals.merge(
                source,
                new Arrival(state, timeNanos),
                (old, next) -> old.state().equals(state) ? old : next));
        if (timeNanos / SECOND_NANOS <= sampledNanos / SECOND_NANOS) {
            return;
        }
        sampledNanos = timeNanos;
        Map<Key, Track> next = new HashMap<>();
        arrivals.forEach((source, arrival) -> {
            for (MetricInfo metric : arrival.state()) {
                for (SeriesInfo series : metric.series()) {
                    for (Figure figure : metric.hasPercentiles() ? PERCENTILES : List.of(Figure.VALUE)) {
                        Key key = new Key(source, metric.name(), series.tags(), figure);
                        if (next.size() < MAX_TRACKS) {
                            Track track = tracks.containsKey(key) ? tracks.get(key) : new Track();
                            double value = series.figure(figure);
                            track.add(metric.accumulates() ? track.rate(value, arrival.timeNanos(), timeNanos) : value);
                            next.put(key, track);
                        }
                    }
                }
            }
        });
        tracks = next;
    }
}

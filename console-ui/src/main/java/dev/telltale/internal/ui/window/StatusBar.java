package dev.telltale.internal.ui.window;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.StreamTotals;
import dev.telltale.internal.client.otlp.OtlpCollector;
import dev.telltale.internal.client.recording.CollectorFeed;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.view.ProgramStatus;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;

/** The connection, the rate and the drops. It is never paused. */
final class StatusBar extends HBox {
    private final Region indicator = new Region();
    private final Label connection = Widgets.label("");
    private final ProgressBar progress = new ProgressBar();
    private final Label work = Widgets.label("", Styles.ACCENT);
    private final Label paused = Widgets.label("Paused. Capture goes on.", "pill", Styles.WARNING);
    private final Label eventRate = Widgets.label("", "muted");
    private final Label drops = Widgets.label("");

    private double readProgress = Double.NaN;

    StatusBar() {
        setId("status");
        progress.setPrefWidth(160);
        progress.setAccessibleText("Progress");
        List.of(work, paused, eventRate, drops).forEach(label -> label.setMinWidth(USE_PREF_SIZE));
        getChildren().addAll(indicator, connection, work, progress, Widgets.spacer(), paused, eventRate, drops);
        showPaused(false);
        idle();
    }

    /** The style class for the feed that is in the worst state. */
    private static String tone(ProgramStatus programStatus) {
        List<Feed.Phase> phases = programStatus.watched().stream()
                .map(each -> each.status().phase())
                .toList();
        if (phases.contains(Feed.Phase.FAILED)) {
            return Styles.DANGER;
        } else if (phases.contains(Feed.Phase.WAITING)) {
            return Styles.WARNING;
        }
        return phases.contains(Feed.Phase.LIVE) ? Styles.SUCCESS : phases.isEmpty() ? "neutral" : Styles.ACCENT;
    }

    void show(ProgramStatus programStatus) {
        List<ProgramStatus.Watched> watched = programStatus.watched();
        StreamTotals totals = programStatus.totals();
        Widgets.restyle(indicator, "lamp", tone(programStatus));
        connection.setText(
                watched.isEmpty()
                        ? "Not connected"
                        : watched.stream().map(StatusBar::describe).collect(Collectors.joining("   ")));
        readProgress = watched.stream()
                .filter(each -> each.status().phase() == Feed.Phase.READING)
                .mapToDouble(each -> each.status().progress())
                .average()
                .orElse(Double.NaN);
        showProgress();
        boolean running = programStatus.anyRunning();
        eventRate.setText((running ? DisplayFormats.compact(totals.rate()) + " events/s   ·   " : "")
                + DisplayFormats.count(totals.received() + totals.dropped(), "event") + " in "
                + DisplayFormats.duration(totals.nowNanos() - totals.sinceNanos()) + "   ·");
        drops.setText(
                totals.dropped() == 0
                        ? "none dropped"
                        : DisplayFormats.count(totals.dropped()) + " counted without detail");
        Widgets.restyle(drops, "label", totals.dropped() == 0 ? "muted" : Styles.WARNING);
        Widgets.showIf(eventRate, !watched.isEmpty());
        Widgets.showIf(drops, !watched.isEmpty());
    }

    void showPaused(boolean isPaused) {
        Widgets.showIf(paused, isPaused);
    }

    boolean isBusy() {
        return work.isVisible();
    }

    void busy(String doing) {
        work.setText(Text.escape(doing));
        Widgets.showIf(work, !doing.isEmpty());
        showProgress();
    }

    void idle() {
        busy("");
    }

    private void showProgress() {
        double fraction = isBusy() ? ProgressBar.INDETERMINATE_PROGRESS : readProgress;
        progress.setProgress(Double.isNaN(fraction) ? 0 : fraction);
        Widgets.showIf(progress, !Double.isNaN(fraction));
    }

    private static String describe(CollectorFeed collector) {
        OtlpCollector.Totals totals = collector.totals();
        List<String> refusals = totals.refusals();
        String start = "Listening for OTLP at " + collector.endpoint() + ". ";
        if (totals.spans() > 0) {
            return start + "Spans received: " + String.format(Locale.ROOT, "%,d", totals.spans())
                    + ". A trace appears about 10 s after it ends.";
        }
        return start
                + (refusals.isEmpty() ? "No span has arrived yet." : Text.escape(refusals.get(refusals.size() - 1)));
    }

    private static String describe(ProgramStatus.Watched watched) {
        String label = watched.label();
        return switch (watched.status().phase()) {
            case LIVE ->
                watched.feed() instanceof CollectorFeed collector ? describe(collector) : "Watching " + label + ".";
            case WAITING -> label + " has gone. Its data stays, and a restart will be picked up.";
            case READING -> "Reading " + label + "…";
            case ENDED ->
                watched.status().message().isEmpty()
                        ? "Read " + label + "."
                        : Text.escape(watched.status().message());
            case FAILED -> label + " could not be read to its end.";
        };
    }
}

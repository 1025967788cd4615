package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.model.StreamTotals;
import dev.telltale.internal.protocol.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The connections, totals and findings. They are updated whichever view is showing. */
public record ProgramStatus(List<Watched> watched, StreamTotals totals, Examination examination) {
    static final ProgramStatus NONE = new ProgramStatus(List.of(), new StreamTotals(0, 0, 0, 0, 0), Examination.NONE);

    /** Those that are not muted. */
    public List<Finding> findings() {
        return examination.findings();
    }

    public boolean anyRunning() {
        return watched.stream().anyMatch(Watched::isRunning);
    }

    /** Why none of the programs sends stack samples, as a sentence. Empty if one does, or if that is not known yet. */
    public String samplingObstacle() {
        List<String> obstacles = watched.stream()
                .map(each -> each.source() == null ? "" : each.source().samplingObstacle())
                .toList();
        return obstacles.isEmpty() || obstacles.contains("") ? "" : obstacles.get(0);
    }

    /** @param source the run that the feed last read, or null before the program has introduced itself */
    public record Watched(
            Feed feed, Feed.Status status, @Nullable ProgramRun source) {
        public boolean isRunning() {
            return status.phase() == Feed.Phase.LIVE;
        }

        public String label() {
            return Text.escape(
                    source == null || !feed.target().isLive() ? feed.target().label() : source.toString());
        }
    }
}

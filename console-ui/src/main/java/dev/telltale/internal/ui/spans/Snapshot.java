package dev.telltale.internal.ui.spans;

import dev.telltale.internal.ui.spans.flame.BoxSet;
import dev.telltale.internal.ui.spans.flame.Flame;
import dev.telltale.internal.ui.spans.flame.Overview;
import dev.telltale.internal.ui.spans.flame.Profile;
import dev.telltale.internal.ui.spans.list.Listing;
import dev.telltale.internal.ui.spans.list.TraceRow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Everything that the view shows at one moment, laid out and ready to draw. */
public final class Snapshot {
    final Request request;
    final Listing listing;
    final @Nullable TraceRow open;
    final Content content;

    /** What stands beside the list. */
    sealed interface Content {}

    record Nothing() implements Content {}

    /** @param subject equal for two graphs of which the later is an update of the earlier */
    record Graph(
            Object subject,
            Flame flame,
            Overview overview,
            @Nullable BoxSet matches,
            int selected) implements Content {}

    record Table(Profile profile, List<Profile.Line> found) implements Content {}

    Snapshot(Request request, Listing listing, @Nullable TraceRow open, Content content) {
        this.request = request;
        this.listing = listing;
        this.open = open;
        this.content = content;
    }
}

package dev.telltale.internal.ui.spans;

import dev.telltale.internal.client.analysis.CallTable;
import dev.telltale.internal.ui.spans.list.TraceListState;
import dev.telltale.internal.ui.spans.list.TraceRow;
import dev.telltale.internal.ui.spans.page.PageContent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Everything that the view shows at one moment, laid out and ready to draw. */
public final class SpansSnapshot {
    final SpansQuery request;
    final TraceListState listing;
    final @Nullable TraceRow open;
    final Content content;

    /** Null unless the graph is of the open trace. */
    final @Nullable PageContent page;

    /** What stands beside the list. */
    sealed interface Content {}

    record Nothing() implements Content {}

    record Graph(GraphContent graph) implements Content {}

    record Table(CallTable profile, List<CallTable.Line> found) implements Content {}

    SpansSnapshot(
            SpansQuery request,
            TraceListState listing,
            @Nullable TraceRow open,
            Content content,
            @Nullable PageContent page) {
        this.page = page;
        this.request = request;
        this.listing = listing;
        this.open = open;
        this.content = content;
    }
}

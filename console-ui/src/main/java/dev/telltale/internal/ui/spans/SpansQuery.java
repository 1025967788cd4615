package dev.telltale.internal.ui.spans;

import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.ui.spans.flame.FlameSearch;
import dev.telltale.internal.ui.spans.list.TraceCriteria;
import dev.telltale.internal.ui.spans.list.TraceOrder;
import dev.telltale.internal.ui.view.Baseline;
import org.jspecify.annotations.Nullable;

/**
 * The state of the view's controls, for making one snapshot.
 *
 * @param open null to open the first trace in the list
 * @param selectedKey null to select the most notable item
 * @param openSamples the key of the item whose samples have their frames below them
 */
record SpansQuery(
        TraceOrder order,
        TraceCriteria criteria,
        @Nullable Trace open,
        SpansMode mode,
        MergeScope scope,
        @Nullable FlameSearch search,
        @Nullable Long selectedKey,
        @Nullable Long openSamples,
        @Nullable Baseline baseline) {}

package dev.telltale.internal.ui.spans;

import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.ui.spans.flame.Search;
import dev.telltale.internal.ui.spans.list.Criteria;
import dev.telltale.internal.ui.spans.list.Order;
import dev.telltale.internal.ui.view.Baseline;
import org.jspecify.annotations.Nullable;

/**
 * The view's controls, as one snapshot is to see them.
 *
 * @param open null to open the first trace in the list
 * @param selectedKey null to select what is most notable
 */
record Request(
        Order order,
        Criteria criteria,
        @Nullable Trace open,
        Mode mode,
        Scope scope,
        @Nullable Search search,
        @Nullable Long selectedKey,
        @Nullable Baseline baseline) {}

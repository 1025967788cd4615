package dev.telltale.internal.ui.spans.list;

import java.util.List;
import java.util.Map;

/**
 * One state of the list.
 *
 * @param counts how many traces each order would list
 */
public record TraceListState(
        TraceOrder order, TraceCriteria criteria, List<TraceRow> rows, Map<TraceOrder, Integer> counts) {}

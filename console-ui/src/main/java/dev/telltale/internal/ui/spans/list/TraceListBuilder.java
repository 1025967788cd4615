package dev.telltale.internal.ui.spans.list;

import dev.telltale.internal.client.span.Trace;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Builds the list of traces. It reads a trace's spans only when the trace is new or the criteria change. Not
 * thread-safe.
 */
public final class TraceListBuilder {
    private TraceCriteria lastCriteria = TraceCriteria.ANY;
    private Map<Trace, Optional<TraceRow>> rowsByTrace = new HashMap<>();

    public TraceListState list(List<Trace> traces, TraceOrder order, TraceCriteria criteria) {
        if (!criteria.equals(lastCriteria)) {
            rowsByTrace.clear();
            lastCriteria = criteria;
        }
        Map<Trace, Optional<TraceRow>> present = new HashMap<>(traces.size());
        List<TraceRow> passed = new ArrayList<>();
        for (Trace trace : traces) {
            Optional<TraceRow> row =
                    rowsByTrace.computeIfAbsent(trace, each -> Optional.ofNullable(criteria.row(each)));
            present.put(trace, row);
            row.ifPresent(passed::add);
        }
        rowsByTrace = present;
        Map<TraceOrder, Integer> counts = new EnumMap<>(TraceOrder.class);
        for (TraceOrder each : TraceOrder.values()) {
            counts.put(each, (int) passed.stream().filter(each::takes).count());
        }
        return new TraceListState(
                order,
                criteria,
                passed.stream().filter(order::takes).sorted(order.comparator()).toList(),
                counts);
    }
}

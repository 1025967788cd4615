package dev.telltale.internal.ui.spans.page;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.summary.CallGroup;
import dev.telltale.internal.client.summary.LogLine;
import dev.telltale.internal.client.summary.TraceSummary;
import dev.telltale.internal.ui.spans.flame.FlameItem;
import dev.telltale.internal.ui.spans.flame.RepeatItem;
import dev.telltale.internal.ui.spans.flame.SpanItem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that the page shows of one trace. It is made off the UI thread, and never changes. */
public final class PageContent {
    /** For each table. */
    static final int MAX_ROWS = 10_000;

    final Trace trace;
    final TraceSummary summary;
    final List<LogRow> logs;
    final List<LogRow> warnings;
    private final List<ProgramRun> programs;
    private final Map<PageSection, Integer> counts;

    /** A log line, decoded for a table. */
    record LogRow(LogLine line, long afterNanos, String level, String logger, String message, String tone) {}

    public PageContent(Trace trace) {
        this.trace = trace;
        summary = TraceSummary.of(trace);
        programs = trace.spans().stream().map(SpanNode::source).distinct().toList();
        logs = rows(summary.logs().stream());
        warnings = rows(summary.logs().stream().filter(LogLine::isWarningOrError));
        counts = Map.of(
                PageSection.QUERIES, TraceSummary.count(summary.queries()),
                PageSection.CALLS, TraceSummary.count(summary.remoteCalls()),
                PageSection.LOGS, summary.logs().size(),
                PageSection.EXCEPTIONS, summary.failures().size());
    }

    public List<ProgramRun> programs() {
        return programs;
    }

    /** -1 for a section that has no count. */
    int count(PageSection section) {
        return counts.getOrDefault(section, -1);
    }

    /** The section that says most about the item that the trace was opened for. */
    PageSection sectionFor(FlameItem selected) {
        SpanNode span = spanOf(selected);
        if (span == null) {
            return PageSection.SELECTION;
        } else if (span.status() == SpanNode.Status.ERROR) {
            boolean hasStack = summary.failures().stream()
                    .anyMatch(failure -> !failure.exception().frames().isEmpty());
            return hasStack ? PageSection.EXCEPTIONS : PageSection.SELECTION;
        } else if (groupWith(summary.queries(), span) != null) {
            return PageSection.QUERIES;
        } else if (groupWith(summary.remoteCalls(), span) != null) {
            return PageSection.CALLS;
        }
        boolean explained = summary.time().stream().anyMatch(part -> part.calls() != null || part.sampled() != null);
        return span.depth() == 0 && explained ? PageSection.TIME : PageSection.SELECTION;
    }

    /** For a repeat, its first call. Null for a box of samples. */
    static @Nullable SpanNode spanOf(FlameItem item) {
        if (item instanceof RepeatItem repeat) {
            return repeat.repeat().first();
        }
        return item instanceof SpanItem one ? one.span() : null;
    }

    /** The group that has this call, or the call that this span only wraps. */
    static @Nullable CallGroup groupWith(List<CallGroup> groups, SpanNode span) {
        List<SpanNode> wanted = new ArrayList<>(List.of(span));
        for (SpanNode inner = span.firstChild();
                span.depth() > 0 && inner != null && wanted.size() < 5;
                inner = inner.firstChild() != null ? inner.firstChild() : inner.nextSibling()) {
            wanted.add(inner);
        }
        return groups.stream()
                .filter(group -> !Collections.disjoint(wanted, group.calls()))
                .findFirst()
                .orElse(null);
    }

    private List<LogRow> rows(Stream<LogLine> lines) {
        return lines.limit(MAX_ROWS)
                .map(line -> new LogRow(
                        line,
                        Math.max(0, line.event().timeNanos() - trace.root().startNanos()),
                        line.level(),
                        line.logger(),
                        line.message(),
                        line.isError() ? "danger" : line.isWarningOrError() ? "warning" : ""))
                .toList();
    }
}

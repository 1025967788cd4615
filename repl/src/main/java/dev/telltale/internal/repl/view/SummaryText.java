package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.summary.CallGroup;
import dev.telltale.internal.client.summary.ExceptionChain;
import dev.telltale.internal.client.summary.LogLine;
import dev.telltale.internal.client.summary.StackRow;
import dev.telltale.internal.client.summary.TimePart;
import dev.telltale.internal.client.summary.TraceFailure;
import dev.telltale.internal.client.summary.TraceSummary;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What stands under a tree: where its time went, its totals of queries and calls, its log lines and its failures. */
final class SummaryText {
    private static final int HEADING_COLUMNS = 9;
    private static final int MAX_PARTS = 4;
    private static final double MIN_SHARE = 0.05;
    private static final int MAX_LOGS = 5;
    private static final int MAX_FAILURES = 3;
    private static final int MAX_STACK_ROWS = 12;
    private static final int MAX_MESSAGE_LINES = 3;

    private final TraceSummary summary;
    private final TextLayout layout;
    private final List<Line> lines = new ArrayList<>();

    private SummaryText(TraceSummary summary, TextLayout layout) {
        this.summary = summary;
        this.layout = layout;
    }

    /** Empty for a tree that has no calls, log lines or stack traces, since its rows say it all. */
    static List<Line> lines(TraceSummary summary, TextLayout layout) {
        SummaryText text = new SummaryText(summary, layout);
        if (TraceSummary.count(summary.queries()) + TraceSummary.count(summary.remoteCalls()) > 1) {
            text.addTime();
            text.addTotal("Queries", summary.queries());
            text.addTotal("Calls", summary.remoteCalls());
        }
        text.addLogs();
        text.addFailures();
        return text.lines;
    }

    private void addTime() {
        String heading = "Time";
        for (TimePart part : summary.time().stream().limit(MAX_PARTS).toList()) {
            if (summary.share(part) < MIN_SHARE) {
                break;
            }
            Line line = heading(heading)
                    .add(Line.of((part.sampled() == null ? "" : SampleText.MARK)
                                    + SampleText.percent(summary.share(part)))
                            .rightAligned(5))
                    .add("  ");
            heading = "";
            int indent = line.width();
            CodeLocation at = part.at();
            String text = part.text() + (part.overlaps() ? ", in parallel" : "");
            boolean endsInMethod = at != null && text.endsWith(" " + at.shortMethod());
            line.add(
                    at != null && endsInMethod
                            ? text.substring(0, text.length() - at.shortMethod().length() - 1)
                            : text);
            Line frame = at == null ? new Line() : Line.of(at.shortText(), Style.STRONG);
            if (at == null || line.width() + 2 + frame.width() <= layout.width()) {
                lines.add(line.add(endsInMethod ? " " : "  ").add(frame).fit(layout.width(), layout));
            } else {
                lines.add(line.fit(layout.width(), layout));
                lines.add(FrameText.below(at, indent, layout));
            }
        }
    }

    private void addTotal(String heading, List<CallGroup> groups) {
        if (!groups.isEmpty()) {
            long rows = groups.stream()
                    .mapToLong(group -> Math.max(0, group.rows()))
                    .sum();
            long failed = groups.stream().mapToLong(CallGroup::failures).sum();
            Line line = heading(heading)
                    .add(TextFormats.count(TraceSummary.count(groups)) + " (" + TextFormats.count(groups.size())
                            + " distinct), "
                            + TextFormats.duration(groups.stream()
                                    .mapToLong(CallGroup::totalNanos)
                                    .sum()) + " added up")
                    .add(
                            groups.stream().anyMatch(group -> group.rows() >= 0)
                                    ? ", " + TextFormats.count(rows, "row")
                                    : "")
                    .add(failed > 0 ? ", " + TextFormats.count(failed) + " failed" : "", Style.ERROR);
            lines.addAll(line.wrap(layout.width(), HEADING_COLUMNS));
        }
    }

    /** Where there are too many, errors come first, and then warnings. */
    private void addLogs() {
        List<LogLine> all = summary.logs();
        Set<LogLine> chosen = Stream.of(
                        all.stream().filter(LogLine::isError),
                        all.stream().filter(LogLine::isWarningOrError),
                        all.stream())
                .flatMap(some -> some.limit(MAX_LOGS))
                .distinct()
                .limit(MAX_LOGS)
                .collect(Collectors.toSet());
        String heading = "Logs";
        for (LogLine log : all.stream().filter(chosen::contains).toList()) {
            lines.add(heading(heading)
                    .add(log.level(), log.isError() ? Style.ERROR : log.isWarningOrError() ? Style.WARNING : Style.DIM)
                    .padTo(HEADING_COLUMNS + 5)
                    .add(" " + log.logger().substring(log.logger().lastIndexOf('.') + 1) + " ", Style.DIM)
                    .add(log.message())
                    .fit(layout.width(), layout));
            heading = "";
        }
        if (all.size() > chosen.size()) {
            lines.add(heading("")
                    .add(Line.marked(
                            "and " + TextFormats.count(all.size() - chosen.size()) + " more. `logs` shows all lines.",
                            Style.DIM,
                            layout)));
        }
    }

    private void addFailures() {
        List<TraceFailure> failures = summary.failures().stream()
                .filter(failure -> !failure.exception().frames().isEmpty())
                .toList();
        for (TraceFailure failure : failures.subList(0, Math.min(MAX_FAILURES, failures.size()))) {
            String heading = failure.outcome() == TraceFailure.Outcome.LOGGED ? "Logged" : "Failed";
            Line prefix = Line.of(failure.count() > 1 ? TextFormats.count(failure.count()) + " x " : "", Style.STRONG);
            for (ExceptionChain.Link link : failure.exception().links()) {
                Line line =
                        heading(heading).add(prefix).add(link.headline().replaceAll("\\s*\\R\\s*", " "), Style.ERROR);
                lines.addAll(line.fit(MAX_MESSAGE_LINES * (layout.width() - HEADING_COLUMNS), layout)
                        .wrap(layout.width(), HEADING_COLUMNS));
                List<StackRow> rows = link.folded();
                rows.stream().limit(MAX_STACK_ROWS).map(this::stackLine).forEach(lines::add);
                if (rows.size() > MAX_STACK_ROWS) {
                    lines.add(heading("").add(Line.marked("  ... `--json` has the outer frames.", Style.DIM, layout)));
                }
                heading = "";
                prefix = Line.of("Caused by ", Style.DIM);
            }
        }
        if (failures.size() > MAX_FAILURES) {
            lines.add(heading("")
                    .add(Line.marked(
                            "and " + TextFormats.count(failures.size() - MAX_FAILURES, "other failure")
                                    + ". `--json` has all.",
                            Style.DIM,
                            layout)));
        }
    }

    private Line stackLine(StackRow row) {
        Line line = heading("").add("  ");
        if (row instanceof StackRow.Frame frame) {
            line.add("at ", Style.DIM);
            return line.add(FrameText.fitted(
                    frame.at(),
                    frame.at().isApplication() ? Style.STRONG : Style.DIM,
                    layout.width() - line.width(),
                    layout));
        }
        return line.add("... " + ((StackRow.Folded) row).describe(), Style.DIM).fit(layout.width(), layout);
    }

    private static Line heading(String text) {
        return Line.of(text, Style.STRONG).padTo(HEADING_COLUMNS);
    }
}

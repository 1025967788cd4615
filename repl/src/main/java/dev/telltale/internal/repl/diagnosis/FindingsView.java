package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Findings, each with its line, its evidence, its advice and the command that shows more. Then where the time goes. */
record FindingsView(List<Finding> findings, Verdict verdict, NextCommand next) implements ResultView {
    private static final int INDENT = 2;

    @Override
    public List<String> json() {
        return findings.stream().map(FindingsView::object).map(Json::write).toList();
    }

    @Override
    public List<Line> lines(TextLayout layout) {
        int width = layout.width() == TextLayout.UNLIMITED ? layout.width() : layout.pageWidth();
        List<Line> summary =
                Line.marked(verdict.text(), verdict.style(), layout).wrap(width, 0);
        List<Line> time = BreakdownText.lines(verdict.diagnosis(), layout);
        List<Line> lines = new ArrayList<>();
        if (findings.isEmpty()) {
            lines.addAll(summary);
            if (!time.isEmpty()) {
                lines.add(new Line());
                lines.addAll(time);
            }
            return lines;
        }
        for (Finding finding : findings) {
            add(finding, lines, width, layout);
            lines.add(new Line());
        }
        if (!time.isEmpty()) {
            lines.addAll(time);
            lines.add(new Line());
        }
        lines.addAll(summary);
        return lines;
    }

    private void add(Finding finding, List<Line> lines, int width, TextLayout layout) {
        CodeLocation at = finding.at();
        // The next line has the method's full name.
        String subject =
                at != null && at.qualifiedMethod().equals(finding.subject()) ? at.shortMethod() : finding.subject();
        Line heading = Line.of(finding.rule().id(), Style.WARNING).add("  ").add(subject, Style.NAME);
        Line title = Line.of("  " + finding.rule().title(), Style.DIM);
        lines.addAll((heading.width() + title.width() <= width ? heading.add(title) : heading).wrap(width, INDENT));
        if (at != null) {
            Line whole = indented().add("at ", Style.DIM).add(at.toString(), Style.STRONG);
            // A frame that is broken over two lines is no link in an IDE.
            lines.add(
                    whole.width() <= layout.width()
                            ? whole
                            : indented().add("at ", Style.DIM).add(at.shortText(), Style.STRONG));
        }
        Workload workload = finding.workload();
        if (workload != null && !mentions(finding.message(), workload) && !subject.equals(workload.name())) {
            lines.addAll(indented().add("in ", Style.DIM).add(workload.label()).wrap(width, INDENT));
        }
        lines.addAll(indented().add(finding.message()).wrap(width, INDENT));
        lines.addAll(indented().add(finding.advice(), Style.DIM).wrap(width, INDENT));
        next.of(finding)
                .ifPresent(
                        command -> lines.add(indented().add("See: ", Style.DIM).add(command, Style.COMMAND)));
    }

    private static boolean mentions(String message, Workload workload) {
        return message.toLowerCase(Locale.ROOT).contains(workload.label().toLowerCase(Locale.ROOT));
    }

    private static Line indented() {
        return new Line().padTo(INDENT);
    }

    private static Map<String, @Nullable Object> object(Finding finding) {
        Map<String, @Nullable Object> object = ResultView.object(
                "rule", finding.rule().id(), "subject", finding.subject(), "message", finding.message());
        Finding.InTrace evidence = finding.lead() instanceof Finding.InTrace at ? at : null;
        object.put("trace", evidence == null ? null : evidence.trace().traceId());
        object.put("span", evidence == null ? null : Ids.span(evidence.span().id()));
        object.put("at", Objects.toString(finding.at(), ""));
        object.put("route", finding.route());
        object.put("cost", finding.costNanos());
        return object;
    }
}

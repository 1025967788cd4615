package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingNames;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.PrefixInfo;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.source.SourceFinder;
import dev.telltale.internal.client.source.SourceLookup;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.FrameText;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Findings, each with its line, its evidence, its advice and the command that shows more. Then where the time goes. */
record FindingsView(List<Finding> findings, Verdict verdict, NextCommand next, Model model, SourceFinder sources)
        implements ResultView {
    private static final int INDENT = 2;
    private static final int SOURCE_INDENT = 5;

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
        FindingNames names = new FindingNames(findings);
        ShortNames spanNames = ShortNames.among(
                model.prefixes().stream().map(PrefixInfo::prefix).toList());
        for (Finding finding : findings) {
            add(finding, names, lines, width, layout);
            next.of(finding, spanNames)
                    .ifPresent(command ->
                            lines.add(indented().add("See: ", Style.DIM).add(command, Style.COMMAND)));
            lines.add(new Line());
        }
        if (!time.isEmpty()) {
            lines.addAll(time);
            lines.add(new Line());
        }
        lines.addAll(summary);
        return lines;
    }

    private void add(Finding finding, FindingNames names, List<Line> lines, int width, TextLayout layout) {
        CodeLocation at = finding.at();
        String subject = names.name(finding.subject());
        Line heading = Line.of(finding.rule().id(), Style.WARNING).add("  ").add(subject, Style.NAME);
        Line title = Line.of("  " + finding.rule().title(), Style.DIM);
        lines.addAll((heading.width() + title.width() <= width ? heading.add(title) : heading).wrap(width, INDENT));
        if (at != null) {
            Line line = indented().add("at ", Style.DIM);
            lines.add(line.add(FrameText.fitted(at, Style.STRONG, layout.width() - line.width(), layout)));
            if (sources.find(at, model.sources(), 0) instanceof SourceLookup.Found source) {
                lines.addAll(FrameText.source(source, SOURCE_INDENT, layout));
            }
        }
        Workload workload = finding.workload();
        if (workload != null
                && !mentions(finding.message(), workload)
                && !finding.subject().equals(workload.name())) {
            lines.addAll(indented()
                    .add("in ", Style.DIM)
                    .add(names.name(workload.label()))
                    .wrap(width, INDENT));
        }
        lines.addAll(indented().add(names.message(finding)).wrap(width, INDENT));
        lines.addAll(indented().add(finding.advice(), Style.DIM).wrap(width, INDENT));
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

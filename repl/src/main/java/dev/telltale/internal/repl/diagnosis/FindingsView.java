package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Findings, each with its evidence, its advice and the command that leads to it. */
record FindingsView(List<Finding> findings, long events, long watchedNanos) implements ResultView {
    private static final int INDENT = 2;

    @Override
    public List<String> json() {
        return findings.stream().map(FindingsView::object).map(Json::write).toList();
    }

    @Override
    public List<Line> lines(TextLayout layout) {
        List<Line> lines = new ArrayList<>();
        for (Finding finding : findings) {
            lines.add(Line.of(finding.rule().id(), Style.WARNING)
                    .add("  ")
                    .add(finding.subject(), Style.NAME)
                    .add("  " + finding.rule().title(), Style.DIM));
            int width = layout.width() == TextLayout.UNLIMITED ? layout.width() : layout.pageWidth();
            lines.addAll(indented().add(finding.message()).wrap(width, INDENT));
            lines.addAll(indented().add(finding.advice(), Style.DIM).wrap(width, INDENT));
            command(finding)
                    .ifPresent(command ->
                            lines.add(indented().add("See: ", Style.DIM).add(command, Style.COMMAND)));
            lines.add(new Line());
        }
        String seen = TextFormats.count(events, "event") + " over " + TextFormats.duration(watchedNanos);
        if (!findings.isEmpty()) {
            lines.add(Line.of(TextFormats.count(findings.size(), "finding") + " in " + seen + ".", Style.STRONG));
        } else if (events > 0) {
            lines.add(Line.of("No findings in " + seen + ".", Style.GOOD));
        } else {
            lines.add(Line.marked(
                    "No findings, but there were no events to judge. Give the program work and try"
                            + " `doctor --for 30s`, or `instrument` it first.",
                    Style.PLAIN,
                    layout));
        }
        return lines;
    }

    private static Line indented() {
        return new Line().padTo(INDENT);
    }

    private static Optional<String> command(Finding finding) {
        if (finding.lead() instanceof Finding.InTrace at) {
            String option = switch (finding.rule()) {
                case SLOW_TAIL -> " --slowest";
                case ERROR_RATE -> " --failed --count 1";
                case OPEN_SPAN -> " --running";
                default -> " --count 1";
            };
            return Optional.of("tree " + word(at.span().name()) + option);
        } else if (finding.lead() instanceof Finding.AtName at) {
            return Optional.of(
                    finding.rule() == FindingRule.NAME_EXPLOSION
                            ? "events " + word(finding.subject())
                            : "describe " + word(at.name()));
        }
        return finding.lead() instanceof Finding.AtHandler at
                ? Optional.of("handlers " + word(at.id()))
                : Optional.empty();
    }

    /** Makes a name safe to paste into a shell. It comes from the inspected program. */
    private static String word(String name) {
        return name.matches("[\\w.\\-]+") ? name : "'" + name.replace("'", "'\"'\"'") + "'";
    }

    private static Map<String, @Nullable Object> object(Finding finding) {
        Map<String, @Nullable Object> object = ResultView.object(
                "rule", finding.rule().id(), "subject", finding.subject(), "message", finding.message());
        Finding.InTrace evidence = finding.lead() instanceof Finding.InTrace at ? at : null;
        object.put("trace", evidence == null ? null : evidence.trace().traceId());
        object.put("span", evidence == null ? null : Ids.span(evidence.span().id()));
        return object;
    }
}

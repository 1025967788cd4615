package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.findings.Diagnosis;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.StartUpSteps;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.FrameText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** "Where the time goes": the largest parts of the busiest routes, jobs and threads. */
final class BreakdownText {
    private static final int MAX_WORKLOADS = 3;
    private static final int MAX_PARTS = 6;
    private static final int MAX_STEPS = 10;
    private static final double MIN_CLASS_LOADING_SHARE = 0.15;
    private static final double MIN_PART_SHARE = 0.03;

    /** Of the busiest workload's time. */
    private static final double MIN_WORKLOAD_SHARE = 0.03;

    private static final int MIN_THREAD_SAMPLES = 5;

    private static final int SHARE_WIDTH = 5;
    private static final int TIME_WIDTH = 8;

    private BreakdownText() {}

    /** Empty if nothing is known about the time. */
    static List<Line> lines(Diagnosis diagnosis, TextLayout layout) {
        List<TimeBreakdown> explained = diagnosis.breakdowns().stream()
                .filter(breakdown ->
                        breakdown.parts().stream().anyMatch(part -> !(part instanceof TimeBreakdown.Unexplained)))
                .filter(breakdown -> !isGlimpse(breakdown) || hasFinding(breakdown, diagnosis))
                .toList();
        if (explained.isEmpty()) {
            return List.of();
        }
        long busiest = explained.get(0).workNanos();
        // A thread's sleep is not counted as work, and still matters if it is a finding.
        List<TimeBreakdown> relevant = explained.stream()
                .filter(breakdown ->
                        breakdown.workNanos() >= busiest * MIN_WORKLOAD_SHARE || hasFinding(breakdown, diagnosis))
                .sorted(Comparator.comparing(breakdown -> !hasFinding(breakdown, diagnosis)))
                .toList();
        List<Line> lines = new ArrayList<>(List.of(Line.of("Where the time goes", Style.STRONG)));
        for (TimeBreakdown breakdown : relevant.subList(0, Math.min(MAX_WORKLOADS, relevant.size()))) {
            lines.addAll(heading(breakdown).wrap(layout.width(), 2));
            StartUpSteps.of(breakdown)
                    .ifPresentOrElse(
                            start -> addSteps(breakdown, start, lines, layout),
                            () -> addParts(breakdown, lines, layout));
        }
        if (relevant.size() > MAX_WORKLOADS) {
            lines.add(Line.marked(
                    (relevant.size() - MAX_WORKLOADS) + " more are not shown. `top --by route` lists every route.",
                    Style.DIM,
                    layout));
        }
        return lines;
    }

    private static boolean hasFinding(TimeBreakdown breakdown, Diagnosis diagnosis) {
        return diagnosis.findings().stream()
                .anyMatch(finding -> breakdown.workload().equals(finding.workload()));
    }

    /** A thread that was seen only a few times, so that its shares would be chance. */
    private static boolean isGlimpse(TimeBreakdown breakdown) {
        return breakdown.workload().kind() == Workload.Kind.THREAD && breakdown.samples() < MIN_THREAD_SAMPLES;
    }

    private static Line heading(TimeBreakdown breakdown) {
        Workload workload = breakdown.workload();
        WorkloadStats stats = breakdown.stats();
        String label = ShortNames.alone(workload.label());
        Line line = Line.of(
                workload.kind() == Workload.Kind.THREAD
                        ? label.substring(0, 1).toUpperCase(Locale.ROOT) + label.substring(1)
                        : label,
                Style.NAME);
        if (stats == null || stats.count() == 0) {
            line.add(": " + TextFormats.duration(breakdown.nanos())
                    + (workload.kind() == Workload.Kind.THREAD ? " in all" : " so far, none has ended"));
        } else {
            line.add(": " + TextFormats.duration(stats.medianNanos()) + (stats.count() > 1 ? " at the median, " : ", ")
                    + TextFormats.count(stats.count(), stats.noun()));
            if (stats.isTestWork() && stats.count() > 1) {
                // One of the runs, such as the one that starts a Spring context, often has nearly all the time.
                line.add(", " + TextFormats.duration(stats.totalNanos()) + " in all");
            }
        }
        return breakdown.samples() == 0
                ? line
                : line.add(", " + TextFormats.count(breakdown.samples(), "sample"), Style.DIM);
    }

    private static void addParts(TimeBreakdown breakdown, List<Line> lines, TextLayout layout) {
        double rest = 1;
        int shown = 0;
        for (TimeBreakdown.Part part : breakdown.parts()) {
            double share = breakdown.share(part);
            if (shown == MAX_PARTS || (shown > 0 && share < MIN_PART_SHARE)) {
                break;
            }
            addPart(breakdown, part, lines, layout);
            rest -= share;
            shown++;
        }
        if (rest >= MIN_PART_SHARE && shown < breakdown.parts().size()) {
            lines.add(start(breakdown, rest)
                    .add(TextFormats.count(breakdown.parts().size() - shown, "smaller part"), Style.DIM));
        }
    }

    private static void addSteps(TimeBreakdown breakdown, StartUpSteps startUp, List<Line> lines, TextLayout layout) {
        for (StartUpSteps.Step step : startUp.steps().stream().limit(MAX_STEPS).toList()) {
            CodeLocation at = step.at();
            if (step.share() >= MIN_PART_SHARE) {
                lines.add(start(breakdown, step.share())
                        .add(step.text())
                        .add(at == null ? "" : " " + at.shortText(), Style.STRONG));
            }
        }
        List<String> notes = new ArrayList<>();
        if (startUp.classLoadingShare() >= MIN_CLASS_LOADING_SHARE) {
            notes.add(Math.round(startUp.classLoadingShare() * 100)
                    + "% of this start goes to loading classes: an unpacked jar with"
                    + " class data sharing (CDS) shortens that.");
        }
        if (startUp.weavingShare() >= MIN_PART_SHARE) {
            notes.add(Math.round(startUp.weavingShare() * 100)
                    + "% goes to agents such as Telltale's own, which check each class.");
        }
        if (!notes.isEmpty()) {
            lines.addAll(Line.of("  " + String.join(" ", notes), Style.DIM).wrap(layout.width(), 2));
        }
    }

    /** The frame is never cut or broken, so that an IDE can link it. */
    private static void addPart(TimeBreakdown breakdown, TimeBreakdown.Part part, List<Line> lines, TextLayout layout) {
        String text = breakdown.describe(part).replaceAll("\\s+", " ");
        Line line = start(breakdown, breakdown.share(part));
        int textColumn = line.width();
        if (part.site().isEmpty()) {
            lines.add(line.add(text).fit(layout.width(), layout));
            return;
        }
        CodeLocation at = part.site().top();
        boolean endsInMethod = text.endsWith(" " + at.shortMethod());
        line.add(
                endsInMethod
                        ? text.substring(0, text.length() - at.shortMethod().length() - 1)
                        : text);
        Line frame = Line.of(at.shortText(), Style.STRONG);
        String gap = endsInMethod ? " " : "  ";
        if (line.width() + gap.length() + frame.width() <= layout.width()) {
            lines.add(line.add(gap).add(frame));
        } else {
            lines.add(line.fit(layout.width(), layout));
            lines.add(FrameText.below(at, textColumn, layout));
        }
    }

    /** The share, and the time too unless it is a sum over many requests. */
    private static Line start(TimeBreakdown breakdown, double share) {
        Line line = Line.of(Math.round(share * 100) + "%").rightAligned(SHARE_WIDTH);
        if (breakdown.count() <= 1) {
            line.add(Line.of(TextFormats.duration((long) (share * breakdown.nanos())))
                    .rightAligned(TIME_WIDTH));
        }
        return line.add("  ");
    }
}

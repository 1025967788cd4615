package dev.telltale.internal.repl.profile;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.ThreadGrouping;
import dev.telltale.internal.client.profile.ThreadReport;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.Column.Kind;
import dev.telltale.internal.repl.view.FrameText;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.SampleText;
import dev.telltale.internal.repl.view.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A program's threads, with alike ones together. The first line is a summary. JSON always has each thread on its own.
 *
 * @param omitted how many more threads the program has than it listed
 * @param stacks whether to show whole stacks instead of a table
 */
record ThreadsReport(ThreadReport report, long omitted, boolean idleToo, boolean stacks) implements ResultView {
    private static final int MAX_NAME_COLUMNS = 28;
    private static final int MAX_LINE_COLUMNS = 44;

    /** The columns for CPU and state, and the gaps between all columns. */
    private static final int FIXED_COLUMNS = 18;

    @Override
    public List<String> json() {
        return ThreadGrouping.of(report.threads()).stream()
                .flatMap(group -> group.threads().stream())
                .map(ThreadsReport::object)
                .map(Json::write)
                .toList();
    }

    @Override
    public List<Line> lines(TextLayout layout) {
        return lines(layout, "`--all`");
    }

    /** @param idleSwitch what the user types or presses to see the idle threads */
    List<Line> lines(TextLayout layout, String idleSwitch) {
        List<ThreadGrouping> groups = ThreadGrouping.of(report.threads());
        List<ThreadGrouping> shown =
                groups.stream().filter(group -> idleToo || !group.isIdle()).toList();
        long idle = groups.stream()
                .filter(ThreadGrouping::isIdle)
                .mapToLong(group -> group.threads().size())
                .sum();
        List<Line> lines = new ArrayList<>(List.of(summary(idle)));
        if (stacks) {
            shown.stream()
                    .flatMap(group -> group.byWholeStack().stream())
                    .forEach(group -> lines.addAll(stack(group, layout)));
        } else {
            lines.addAll(table(shown, layout).lines(layout));
        }
        if (!idleToo && idle > 0) {
            lines.add(idleThreads(groups, idleSwitch, layout));
        }
        if (omitted > 0) {
            lines.add(Line.of(
                    "The program has " + TextFormats.count(omitted) + " more than it can list.", Style.WARNING));
        }
        return lines;
    }

    private Line summary(long idle) {
        List<ThreadSnapshot> threads = report.threads();
        long deadlocked = threads.stream().filter(ThreadSnapshot::deadlock).count();
        long virtual = threads.stream().filter(ThreadSnapshot::virtual).count();
        Line line = Line.of(TextFormats.count(threads.size(), "thread"), Style.STRONG)
                .add(virtual > 0 ? " (" + TextFormats.count(virtual) + " virtual)" : "")
                .add(idle > 0 ? ", " + TextFormats.count(idle) + " idle" : "");
        // The JVM does not measure virtual threads, so a sum would be too low.
        if (virtual == 0 && threads.stream().anyMatch(thread -> thread.cpu() >= 0)) {
            double cores = threads.stream()
                    .mapToDouble(thread -> Math.max(0, thread.cpu()))
                    .sum();
            line.add(String.format(Locale.ROOT, ", using %.2f cores", cores));
        }
        return deadlocked == 0 ? line : line.add(", ").add(deadlocked + " in a deadlock", Style.ERROR);
    }

    private static Line idleThreads(List<ThreadGrouping> groups, String idleSwitch, TextLayout layout) {
        Line names = Line.of("Idle: ", Style.DIM);
        String separator = "";
        for (ThreadGrouping group : ThreadGrouping.idleByName(groups)) {
            names.add(separator + group.name() + times(group, layout), Style.DIM);
            separator = ", ";
        }
        Line hint = Line.marked(" " + idleSwitch + " lists them.", Style.DIM, layout);
        return names.add(".", Style.DIM)
                .fit(layout.pageWidth() - hint.width(), layout)
                .add(hint);
    }

    /** On a narrow screen the span goes below its row, so that the names and lines stay whole. */
    private TextTable<ThreadGrouping> table(List<ThreadGrouping> groups, TextLayout layout) {
        int nameColumns = Math.min(MAX_NAME_COLUMNS, widest(groups, group -> name(group, layout)));
        int room = layout.width() - FIXED_COLUMNS - nameColumns;
        int spanColumns =
                widest(groups, group -> Line.of(ShortNames.alone(group.first().span())));
        boolean spanBeside =
                spanColumns + 2 + Math.min(MAX_LINE_COLUMNS, widest(groups, group -> at(group, room, layout))) <= room;
        int lineColumns = spanBeside && spanColumns > 0 ? room - spanColumns - 2 : room;
        int maxName = layout.width() == TextLayout.UNLIMITED ? layout.width() : nameColumns;
        return new TextTable<>(groups)
                .column("thread", Kind.NAME, group -> name(group, layout).fitMiddle(maxName, layout))
                .column("cpu", Kind.NUMBER, ThreadsReport::cpu)
                .column("state", Kind.NAME, ThreadsReport::state)
                .column(
                        "span",
                        Kind.TEXT,
                        group -> Line.of(
                                spanBeside ? ShortNames.alone(group.first().span()) : ""))
                .column("at", Kind.NAME, group -> at(group, lineColumns, layout))
                .details(group -> details(group.first(), !spanBeside, layout));
    }

    private List<Line> stack(ThreadGrouping group, TextLayout layout) {
        List<Line> lines = new ArrayList<>(List.of(new Line()));
        lines.add(
                name(group, layout).add("  ").add(state(group)).add(group.cpu() < 0 ? "" : "  " + cpu(group) + " CPU"));
        details(group.first(), true, layout)
                .forEach(line -> lines.addAll(Line.of("  ").add(line).wrap(layout.width(), 4)));
        for (CodeLocation frame : group.first().stack().frames()) {
            Style style = frame.isApplication() ? Style.NAME : Style.DIM;
            Line line = Line.of("    at ", Style.DIM);
            lines.add(line.add(FrameText.fitted(frame, style, layout.width() - line.width(), layout)));
        }
        return lines;
    }

    private List<Line> details(ThreadSnapshot thread, boolean withSpan, TextLayout layout) {
        List<Line> lines = new ArrayList<>();
        if (withSpan && !thread.span().isEmpty()) {
            lines.add(Line.of("in the span ", Style.DIM).add(ShortNames.alone(thread.span())));
        }
        if (!thread.lock().isEmpty() || !thread.owner().isEmpty()) {
            String lock = thread.lock().substring(thread.lock().lastIndexOf('.') + 1);
            Line line = Line.of("waits for ", Style.DIM)
                    .add(!lock.isEmpty() ? lock : thread.activity() == Activity.POOL ? "a connection" : "a lock");
            if (!thread.owner().isEmpty()) {
                line.add(thread.activity() == Activity.POOL ? "; one is held by " : ", held by ", Style.DIM)
                        .add(thread.owner(), Style.NAME);
            }
            lines.add(line);
        }
        ThreadReport.Holder holder = report.holders().get(thread.id());
        if (holder != null) {
            Line line = Line.of("the holder is ", Style.DIM);
            lines.add(line.add(SampleText.doing(holder.activity(), holder.stack(), layout.width() - line.width() - 2)));
        }
        return lines;
    }

    private static int widest(List<ThreadGrouping> groups, Function<ThreadGrouping, Line> cell) {
        return groups.stream().map(cell).mapToInt(Line::width).max().orElse(0);
    }

    private static Line name(ThreadGrouping group, TextLayout layout) {
        return Line.of(group.name(), Style.NAME).add(times(group, layout), Style.STRONG);
    }

    private static String times(ThreadGrouping group, TextLayout layout) {
        int count = group.threads().size();
        return count == 1 ? "" : layout.pick(" ×", " x") + TextFormats.count(count);
    }

    private static Line cpu(ThreadGrouping group) {
        return Line.of(
                group.cpu() < 0 ? "-" : Math.round(group.cpu() * 100) + "%",
                group.cpu() < 0.005 ? Style.DIM : Style.PLAIN);
    }

    private static Line state(ThreadGrouping group) {
        Activity activity = group.first().activity();
        return group.first().deadlock()
                ? Line.of("DEADLOCK", Style.ERROR)
                : Line.of(activity.id(), SampleText.style(activity));
    }

    private static Line at(ThreadGrouping group, int columns, TextLayout layout) {
        CallStack site = group.first().stack().toSite();
        if (site.isEmpty()) {
            return new Line();
        }
        Style style = site.top().isApplication() ? Style.PLAIN : Style.DIM;
        Line whole = Line.of(site.top().shortText(), style);
        return whole.width() <= columns
                ? whole
                : Line.of(SampleText.compact(site.top()), style).fitMiddle(Math.max(10, columns), layout);
    }

    private static Map<String, @Nullable Object> object(ThreadSnapshot thread) {
        return ResultView.object(
                "name", thread.name(),
                "id", thread.id(),
                "state", thread.activity().id(),
                "cpu", thread.cpu() < 0 ? null : Math.round(thread.cpu() * 1_000) / 1_000.0,
                "span", thread.span(),
                "at", ThreadReport.lineOf(thread),
                "lock", thread.lock(),
                "owner", thread.owner(),
                "deadlock", thread.deadlock(),
                "stack",
                        thread.stack().frames().stream()
                                .map(CodeLocation::toString)
                                .toList());
    }
}

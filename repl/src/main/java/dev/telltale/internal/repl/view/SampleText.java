package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.profile.SelfTime;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts stack samples into words. Beside spans, each such line begins with {@link #MARK} and has no duration or bar, so
 * that nobody takes it for something measured.
 */
public final class SampleText {
    static final String MARK = "~";

    private static final int MAX_PARTS = 4;
    private static final int MAX_CALLING_LINES = 3;
    private static final double MIN_SHARE = 0.05;

    /** Self time below this share of the whole is not worth opening. */
    private static final double MIN_SELF_SHARE = 0.05;

    private SampleText() {}

    /** A share from 0 to 1, without digits that samples cannot support. */
    public static String percent(double share) {
        return share > 0 && share < 0.005 ? "<1%" : Math.round(share * 100) + "%";
    }

    /** Such as "sleeping in Cart.total(Cart.java:42)", and the method that called there if the line then still fits. */
    public static Line doing(Activity activity, CallStack stack, int columns) {
        return withCaller(doing(activity, stack), stack.applicationFrames(), columns);
    }

    private static Line doing(Activity activity, CallStack stack) {
        CallStack site = stack.toSite();
        Line line = Line.of(activity.phrase(), style(activity));
        if (!site.isEmpty()) {
            line.add(activity == Activity.RUNNING ? " in or under " : activity == Activity.FILE ? " at " : " in ")
                    .add(site.top().shortText());
        }
        return line;
    }

    /** The same for a group of samples. The caller is named only if they all have it. */
    public static Line doing(SiteTime time, int columns) {
        return withCaller(doing(time.activity(), time.site()), sharedFrames(time), columns);
    }

    private static Line withCaller(Line line, List<CodeLocation> frames, int columns) {
        if (frames.size() < 2) {
            return line;
        }
        CodeLocation from = frames.get(1);
        return Stream.of(from.shortText(), from.shortMethod() + (from.line() > 0 ? ":" + from.line() : ""))
                .map(caller -> Line.of(", from " + caller, Style.DIM))
                .filter(text -> line.width() + text.width() <= columns)
                .findFirst()
                .map(line::add)
                .orElse(line);
    }

    /** What the holder of the lock or the pool was mostly doing; empty if no holder was seen. */
    public static Line holder(SiteTime time, int columns) {
        List<SiteTime> holders = time.holders();
        Line line = new Line();
        return holders.isEmpty()
                ? line
                : line.add("the holder is ", Style.DIM).add(doing(holders.get(0), columns - line.width()));
    }

    /** Such as {@code total(Cart.java:42)}, for where there is little room. */
    public static String compact(CodeLocation frame) {
        return frame.file().isEmpty()
                ? frame.shortMethod()
                : frame.toString()
                        .substring(frame.qualifiedMethod().length()
                                - frame.method().length());
    }

    public static Style style(Activity activity) {
        return switch (activity) {
            case RUNNING -> Style.GOOD;
            case LOCK, POOL, GC -> Style.WARNING;
            case IDLE -> Style.DIM;
            default -> Style.PLAIN;
        };
    }

    static boolean isWorthOpening(long selfNanos, long wholeNanos) {
        return selfNanos >= wholeNanos * MIN_SELF_SHARE;
    }

    /** The line or lines from which a call was made; empty if none is known. */
    static Line calledAt(List<CodeLocation> lines) {
        if (lines.isEmpty()) {
            return new Line();
        }
        int more = lines.size() - MAX_CALLING_LINES;
        return Line.of("at ", Style.DIM)
                .add(lines.stream()
                        .limit(MAX_CALLING_LINES)
                        .map(CodeLocation::shortText)
                        .collect(Collectors.joining(", ")))
                .add(more > 0 ? " and " + more + " more" : "", Style.DIM);
    }

    /**
     * What a self time consisted of. Empty if nothing is known about it.
     *
     * @param callingLines lines that are shown already, and need not be repeated
     */
    static List<Line> lines(SelfTime self, List<CodeLocation> callingLines, int columns) {
        if (self.samples() == 0) {
            return self.asyncShare() < MIN_SHARE
                    ? List.of()
                    : List.of(share(self.asyncShare()).add(SelfTime.ASYNC_WAIT));
        }
        List<Line> lines = new ArrayList<>();
        String count = TextFormats.count(self.samples(), "sample");
        boolean single = self.parts().size() == 1 && self.unsampledShare() < MIN_SHARE;
        if (!single) {
            lines.add(Line.of(MARK + " self time, estimated from " + count + ":", Style.DIM));
        }
        double rest = 0;
        int shown = 0;
        for (SelfTime.Part part : self.parts()) {
            if (shown == MAX_PARTS || (shown > 0 && part.share() < MIN_SHARE)) {
                rest += part.share();
                continue;
            }
            shown++;
            SiteTime time = part.time();
            Line line = single ? Line.of(MARK + " " + count + ": ", Style.DIM) : share(part.share());
            boolean known = callingLines.size() == 1 && callingLines.get(0).equals(time.at());
            lines.add(line.add(known ? doing(time.activity(), CallStack.EMPTY) : doing(time, columns - line.width())));
            Line indent = Line.of(MARK, Style.DIM).padTo(single ? 4 : 9);
            Line holder = holder(time, columns - indent.width());
            if (holder.width() > 0) {
                lines.add(indent.add(holder));
            }
        }
        if (rest >= MIN_SHARE) {
            lines.add(share(rest).add("elsewhere", Style.DIM));
        }
        if (self.asyncShare() >= MIN_SHARE) {
            lines.add(share(self.asyncShare()).add(SelfTime.ASYNC_WAIT));
        }
        double unexplained = self.unsampledShare() - self.asyncShare();
        if (unexplained >= MIN_SHARE) {
            lines.add(share(unexplained).add("not sampled", Style.DIM));
        }
        return lines;
    }

    /** The keys differ from a span's, so that a script that searches a whole tree for spans finds no more than before. */
    static List<Map<String, @Nullable Object>> json(SelfTime self) {
        return self.parts().stream()
                .map(part -> ResultView.object(
                        "at", Objects.toString(part.time().at(), ""),
                        "state", part.time().activity().id(),
                        "samples", part.samples(),
                        "share", Math.round(part.share() * 1_000) / 1_000.0,
                        "stack",
                                sharedFrames(part.time()).stream()
                                        .map(CodeLocation::toString)
                                        .toList()))
                .toList();
    }

    private static Line share(double share) {
        return Line.of(MARK + " ", Style.DIM)
                .add(Line.of(percent(share)).rightAligned(4))
                .add(" ");
    }

    /** The site, and then the application's frames that lead to it in all of the samples. The innermost is first. */
    private static List<CodeLocation> sharedFrames(SiteTime time) {
        List<CodeLocation> shared = time.site().applicationFrames();
        if (shared.isEmpty()) {
            return time.site().isEmpty() ? List.of() : List.of(time.site().top());
        }
        int length = shared.size();
        for (StackSample sample : time.samples()) {
            List<CodeLocation> own = sample.stack().applicationFrames();
            int same = 1;
            while (same < Math.min(length, own.size()) && own.get(same).equals(shared.get(same))) {
                same++;
            }
            length = same;
        }
        return shared.subList(0, length);
    }
}

package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Words for stack samples. A share that comes from samples is marked as an estimate. */
public final class SampleLabels {
    private SampleLabels() {}

    public static String estimate(long partNanos, long wholeNanos) {
        return "\u2248" + ItemDetails.percent((double) partNanos, (double) wholeNanos);
    }

    /** A GC pause is measured and has no samples of its own, so a count of 0 is not shown as a number. */
    public static String samples(long count) {
        return count == 0 ? "during GC" : DisplayFormats.count(count, "sample");
    }

    /** The states with the most time first. */
    public static List<Activity> ranked(Map<Activity, Long> states) {
        return states.entrySet().stream()
                .sorted(Map.Entry.<Activity, Long>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** As in {@code 80% sleeping, 20% running}. A single state has no share, and the smallest are left out. */
    public static String states(Map<Activity, Long> states) {
        long whole = states.values().stream().mapToLong(Long::longValue).sum();
        return ranked(states).stream()
                .filter(state -> states.getOrDefault(state, 0L) >= whole / 1_000)
                .map(state -> states.size() == 1
                        ? state.phrase()
                        : ItemDetails.percent((double) states.getOrDefault(state, 0L), (double) whole) + " "
                                + state.phrase())
                .collect(Collectors.joining(", "));
    }

    /** As in {@code Cart.java:42}. Empty if there is no frame, or its class has no debug information. */
    public static String line(@Nullable CodeLocation at) {
        return at == null
                ? ""
                : Text.escape(at.file() + (at.line() > 0 && !at.file().isEmpty() ? ":" + at.line() : ""));
    }

    /** What the holder of a lock or a pool was doing, as in {@code sleeping in Cart.total (Cart.java:42)}, or empty. */
    public static String holder(SiteTime waiting) {
        return waiting.holders().stream()
                .findFirst()
                .map(holder -> Text.escape(holder.describe())
                        + (line(holder.at()).isEmpty() ? "" : " (" + line(holder.at()) + ")"))
                .orElse("");
    }
}

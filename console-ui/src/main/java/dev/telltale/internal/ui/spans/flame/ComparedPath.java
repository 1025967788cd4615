package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.MergedTree.Node;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.spans.flame.ItemDetails.Field;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One call path in the baseline and in the current run. Two runs rarely have the same number of requests, so each
 * side's figures are divided by the number of traces of the path's root.
 */
record ComparedPath(Side before, Side after, long key, ShortNames names) implements FlamePath {
    /** A smaller change counts as noise. */
    private static final double NOTABLE = 0.05;

    private static final Node ABSENT = new MergedTree().snapshot();

    /** @param traces 0 above the roots, and where this side has no such root */
    record Side(Node node, long traces) {
        double perTrace(long figure) {
            return (double) figure / (double) Math.max(1, traces);
        }

        double nanos() {
            return perTrace(node.totalNanos());
        }

        Side child(Node child) {
            return new Side(child, traces == 0 ? child.count() : traces);
        }
    }

    static ComparedPath top(Node baseline, Node current) {
        return new ComparedPath(new Side(baseline, 0), new Side(current, 0), 0, current.shortNames());
    }

    @Override
    public String name() {
        return Text.escape(names.of(fullName()));
    }

    @Override
    public boolean mentions(String text) {
        return fullName().toLowerCase(Locale.ROOT).contains(text);
    }

    @Override
    public String figure() {
        if (before.node.count() == 0) {
            return "new";
        }
        long percent = Math.round(100 * change());
        return after.node.count() == 0 ? "gone" : percent == 0 ? "0%" : String.format(Locale.ROOT, "%+,d%%", percent);
    }

    @Override
    public String hint() {
        return times(before.nanos(), after.nanos());
    }

    @Override
    public ItemDetails facts() {
        List<Field> fields = List.of(
                new Field(
                        "self, per trace",
                        times(before.perTrace(before.node.selfNanos()), after.perTrace(after.node.selfNanos())),
                        true),
                new Field("calls, per trace", counts(before.node.count(), after.node.count()), true),
                new Field("failures, per trace", counts(before.node.errors(), after.node.errors()), true),
                new Field("traces", String.format(Locale.ROOT, "%,d \u2192 %,d", before.traces, after.traces), true));
        return new ItemDetails(
                Text.escape(fullName()),
                figure() + ItemDetails.SEPARATOR + hint() + " per trace",
                "",
                fields,
                List.of());
    }

    @Override
    public @Nullable Object field(String name) {
        return switch (name) {
            case "name" -> fullName();
            case "change" -> 100 * change();
            default -> null;
        };
    }

    /** Uses the larger side, so that a path that shrank or disappeared is as visible as one that grew. */
    @Override
    public double weight() {
        return Math.max(before.nanos(), after.nanos()) * (double) (after.traces > 0 ? after.traces : before.traces);
    }

    @Override
    public BoxStyle look() {
        if (after.node.count() == 0) {
            return BoxStyle.GONE;
        }
        return Math.abs(change()) < NOTABLE ? BoxStyle.UNCHANGED : change() > 0 ? BoxStyle.SLOWER : BoxStyle.FASTER;
    }

    /** The colour is strongest at twice as slow, and at twice as fast. */
    @Override
    public int tint() {
        return (int) Math.min(100, 100 * Math.abs(Math.log1p(change()) / Math.log(2)));
    }

    @Override
    public List<FlamePath> children() {
        Map<String, Node> unmatched = new LinkedHashMap<>();
        before.node.children().forEach(child -> unmatched.put(child.name(), child));
        List<FlamePath> children = new ArrayList<>();
        for (Node child : after.node.children()) {
            Node earlier = unmatched.remove(child.name());
            children.add(child(child.name(), earlier == null ? ABSENT : earlier, child));
        }
        unmatched.forEach((name, child) -> children.add(child(name, child, ABSENT)));
        children.sort(Comparator.comparingDouble(FlamePath::weight).reversed());
        return children;
    }

    private FlamePath child(String name, Node earlier, Node later) {
        return new ComparedPath(before.child(earlier), after.child(later), FlamePath.key(key, name), names);
    }

    private String fullName() {
        return (after.node.count() > 0 ? after : before).node.name();
    }

    private double change() {
        return (after.nanos() - before.nanos()) / Math.max(1, before.nanos());
    }

    private String counts(long earlier, long later) {
        return String.format(Locale.ROOT, "%,.2f \u2192 %,.2f", before.perTrace(earlier), after.perTrace(later));
    }

    private static String times(double earlier, double later) {
        return DisplayFormats.duration(Math.round(earlier)) + " \u2192 " + DisplayFormats.duration(Math.round(later));
    }
}

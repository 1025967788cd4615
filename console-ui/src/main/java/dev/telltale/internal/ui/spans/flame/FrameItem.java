package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.profile.FrameTree;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A method, or a folded library, in a graph of merged stacks.
 *
 * @param wholeNanos the weight of all the samples in the graph
 */
public record FrameItem(FrameTree node, long wholeNanos, long key) implements FlamePath {
    /** The tint of a library's frame. The application's frames have the ordinal of their main state. */
    public static final int LIBRARY_TINT = Activity.values().length;

    @Override
    public String name() {
        CodeLocation at = node.at();
        return Text.escape(
                at == null || node.isFolded() ? node.name() : node.shortNames().method(at));
    }

    @Override
    public String figure() {
        return ItemDetails.percent((double) node.totalNanos(), (double) wholeNanos);
    }

    @Override
    public String hint() {
        return SampleLabels.samples(node.samples()) + "  "
                + (node.isFolded() ? "folded" : SampleLabels.line(node.at()));
    }

    @Override
    public ItemDetails facts() {
        String summary = String.join(
                ItemDetails.SEPARATOR,
                figure(),
                SampleLabels.samples(node.samples()),
                "\u2248" + DisplayFormats.duration(node.totalNanos()) + " of thread time");
        List<ItemDetails.Field> fields = List.of(
                new ItemDetails.Field(
                        node.isFolded() ? "entered at" : "busiest line", Text.escape(String.valueOf(node.at())), true),
                new ItemDetails.Field("states", SampleLabels.states(node.states()), true));
        return new ItemDetails(name(), summary, "", fields, List.of(), node.at());
    }

    @Override
    public boolean mentions(String text) {
        return node.name().toLowerCase(Locale.ROOT).contains(text);
    }

    @Override
    public @Nullable Object field(String name) {
        return switch (name) {
            case "name" -> node.name();
            case "samples" -> node.samples();
            case "total" -> node.totalNanos();
            case "self" -> node.selfNanos();
            default -> null;
        };
    }

    @Override
    public double weight() {
        return (double) node.totalNanos();
    }

    @Override
    public BoxStyle look() {
        return BoxStyle.FRAME;
    }

    @Override
    public int tint() {
        return node.isApplication() ? SampleLabels.ranked(node.states()).get(0).ordinal() : LIBRARY_TINT;
    }

    @Override
    public List<FlamePath> children() {
        return List.copyOf(callees());
    }

    List<FrameItem> callees() {
        return node.children().stream()
                .map(child -> new FrameItem(child, wholeNanos, FlamePath.key(key, child.name())))
                .toList();
    }
}

package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.analysis.CallTable;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.PathSamples;
import dev.telltale.internal.client.span.MergedTree.Node;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.spans.flame.ItemDetails.Field;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All the spans that have the same path from the root. */
record MergedPath(Node node, Node parent, long wholeNanos, long key, Graph graph) implements FlamePath {
    /**
     * What all the paths of one graph share.
     *
     * @param openKey the path whose samples have their frames below them, or null
     */
    record Graph(
            Map<Node, PathSamples.Detail> details,
            ShortNames names,
            @Nullable Long openKey) {}

    @Override
    public boolean hasSubject() {
        return !node.subject().isEmpty();
    }

    @Override
    public boolean mentions(String text) {
        return node.name().toLowerCase(Locale.ROOT).contains(text);
    }

    @Override
    public String name() {
        return Text.escape(node.label(graph.names));
    }

    @Override
    public String figure() {
        String perParent = callsPerParent() < 1.95 || parent.name().isEmpty()
                ? ""
                : String.format(Locale.ROOT, "\u00d7%,.0f  ", callsPerParent());
        return perParent + DisplayFormats.duration(node.totalNanos());
    }

    @Override
    public String hint() {
        return DisplayFormats.count(node.count(), "call")
                + (node.errors() == 0 ? "" : ", " + node.errors() + " failed");
    }

    @Override
    public ItemDetails facts() {
        String summary = String.join(
                ItemDetails.SEPARATOR,
                DisplayFormats.duration(node.totalNanos()),
                "self " + DisplayFormats.duration(node.selfNanos()),
                ItemDetails.percent((double) node.totalNanos(), (double) wholeNanos) + " of the whole");
        String calls = String.format(Locale.ROOT, "%,d", node.count());
        if (!parent.name().isEmpty()) {
            calls += String.format(
                    Locale.ROOT, ", or %,.1f for each %s", callsPerParent(), Text.escape(parent.label(graph.names)));
        }
        List<Field> fields = new ArrayList<>(List.of(
                new Field("calls", calls, true),
                new Field("mean", DisplayFormats.duration(node.totalNanos() / Math.max(1, node.count())), true)));
        if (!name().equals(node.name())) {
            fields.add(new Field("span", Text.escape(node.name()), true));
        }
        CodeLocation at = detail().callingLines().stream().findFirst().orElse(null);
        String problem = node.errors() == 0
                ? ""
                : ItemDetails.FAILED + DisplayFormats.count(node.errors()) + " of "
                        + DisplayFormats.count(node.count(), "call");
        return new ItemDetails(name(), summary, problem, fields, List.of(), at);
    }

    @Override
    public @Nullable Object field(String name) {
        return new CallTable.Line(node.name(), node.count(), node.errors(), node.selfNanos(), node.totalNanos())
                .field(name);
    }

    @Override
    public double weight() {
        return (double) node.totalNanos();
    }

    @Override
    public BoxStyle look() {
        return node.errors() == 0
                ? BoxStyle.PLAIN
                : node.errors() == node.count() ? BoxStyle.FAILED : BoxStyle.PARTLY_FAILED;
    }

    @Override
    public int tint() {
        return FlameBuilder.tintOf(node.name());
    }

    @Override
    public List<FlamePath> children() {
        Stream<FlamePath> spans = node.children().stream()
                .map(child -> new MergedPath(child, node, wholeNanos, FlamePath.key(key, child.key()), graph));
        boolean open = Objects.equals(graph.openKey, key);
        return Stream.concat(
                        spans, SelfTimeShare.parts(key, name(), node.selfNanos(), detail().selfTime(), open).stream())
                .toList();
    }

    private PathSamples.Detail detail() {
        return graph.details.getOrDefault(node, PathSamples.Detail.NONE);
    }

    private double callsPerParent() {
        return (double) node.count() / (double) Math.max(1, parent.count());
    }
}

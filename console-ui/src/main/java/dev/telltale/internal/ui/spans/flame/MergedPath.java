package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.span.MergedTree.Node;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.spans.flame.Facts.Field;
import dev.telltale.internal.ui.widget.Formats;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Every span with one path of names. */
record MergedPath(Node node, Node parent, long wholeNanos, long key) implements Path {
    @Override
    public String name() {
        return Text.escape(node.name());
    }

    @Override
    public String figure() {
        String perParent = callsPerParent() < 1.95 || parent.name().isEmpty()
                ? ""
                : String.format(Locale.ROOT, "\u00d7%,.0f  ", callsPerParent());
        return perParent + Formats.duration(node.totalNanos());
    }

    @Override
    public String hint() {
        return Formats.count(node.count(), "call") + (node.errors() == 0 ? "" : ", " + node.errors() + " failed");
    }

    @Override
    public Facts facts() {
        String summary = String.join(
                Facts.SEPARATOR,
                Formats.duration(node.totalNanos()),
                "self " + Formats.duration(node.selfNanos()),
                Facts.percent((double) node.totalNanos(), (double) wholeNanos) + " of the whole");
        String calls = String.format(Locale.ROOT, "%,d", node.count());
        if (!parent.name().isEmpty()) {
            calls += String.format(Locale.ROOT, ", or %,.1f for each %s", callsPerParent(), Text.escape(parent.name()));
        }
        List<Field> fields = List.of(
                new Field("calls", calls, true),
                new Field("mean", Formats.duration(node.totalNanos() / Math.max(1, node.count())), true));
        String problem = node.errors() == 0
                ? ""
                : Facts.FAILED + Formats.count(node.errors()) + " of " + Formats.count(node.count(), "call");
        return new Facts(name(), summary, problem, fields, List.of());
    }

    @Override
    public @Nullable Object field(String name) {
        return new Profile.Line(node.name(), node.count(), node.errors(), node.selfNanos(), node.totalNanos())
                .field(name);
    }

    @Override
    public double weight() {
        return (double) node.totalNanos();
    }

    @Override
    public Look look() {
        return node.errors() == 0 ? Look.PLAIN : node.errors() == node.count() ? Look.FAILED : Look.PARTLY_FAILED;
    }

    @Override
    public int tint() {
        return Draft.tintOf(node.name());
    }

    @Override
    public List<Path> children() {
        return node.children().stream()
                .<Path>map(child -> new MergedPath(child, node, wholeNanos, Path.key(key, child.name())))
                .toList();
    }

    private double callsPerParent() {
        return (double) node.count() / (double) Math.max(1, parent.count());
    }
}

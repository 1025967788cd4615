package dev.telltale.internal.ui.spans.graph;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.spans.flame.FlameItem;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.flame.ItemDetails;
import dev.telltale.internal.ui.spans.flame.SpanItem;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.stream.Collectors;
import javafx.scene.control.Label;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** The graph's tooltip. It is a node, not a window, so it follows the pointer with no delay. */
final class HoverCard extends VBox {
    private static final int MAX_FIELDS = 4;
    private static final int MAX_VALUE_CHARS = 200;
    private static final double MAX_WIDTH = 480;
    private static final double OFFSET = 16;

    private final Label title = Widgets.label("", "name");
    private final Label summary = Widgets.label("", "muted");
    private final Label problem = Widgets.label("", "problem");
    private final Label fields = Widgets.label("");
    private @Nullable Object subject;

    HoverCard() {
        getStyleClass().add("hover-card");
        setManaged(false);
        setMouseTransparent(true);
        setVisible(false);
        getChildren().addAll(title, summary, problem, fields);
    }

    /** Describes the event mark at a point, or else the hovered box. The point is in viewport coordinates. */
    void describe(GraphState state, double x, double y) {
        FlameItem item = state.flame.item(state.hovered);
        EventRecord mark = markAt(state, item, x, y);
        Object next = mark != null ? mark : item;
        if (!next.equals(subject)) {
            subject = next;
            if (mark != null) {
                String when = "event at " + DisplayFormats.duration(mark.timeNanos() - state.flame.originNanos());
                say(Text.escape(mark.name()), when, "", shorten(SpanItem.describe(mark)));
            } else {
                ItemDetails facts = item.facts();
                String own = facts.fields().stream()
                        .filter(ItemDetails.Field::own)
                        .limit(MAX_FIELDS)
                        .map(field -> shorten(field.key() + ": " + field.value()))
                        .collect(Collectors.joining("\n"));
                problem.pseudoClassStateChanged(Styles.STATE_DANGER, facts.failed());
                say(facts.title(), facts.summary(), shorten(facts.problem()), own);
            }
        }
        setVisible(true);
    }

    /** Beside a point, and inside the graph. */
    void placeNear(double x, double y, Region graph) {
        applyCss();
        double width = Math.ceil(Math.min(prefWidth(-1), Math.min(MAX_WIDTH, graph.getWidth())));
        double height = Math.ceil(prefHeight(width));
        double top = y + OFFSET + height <= graph.getHeight() ? y + OFFSET : Math.max(0, y - OFFSET - height);
        resizeRelocate(Math.rint(Math.min(x + OFFSET, graph.getWidth() - width)), Math.rint(top), width, height);
    }

    private void say(String name, String figures, String problemText, String values) {
        title.setText(name);
        summary.setText(figures);
        problem.setText(problemText);
        fields.setText(values);
        Widgets.showIf(problem, !problemText.isEmpty());
        Widgets.showIf(fields, !values.isEmpty());
    }

    private static String shorten(String text) {
        return text.length() <= MAX_VALUE_CHARS ? text : text.substring(0, MAX_VALUE_CHARS) + "\u2026";
    }

    private static @Nullable EventRecord markAt(GraphState state, FlameItem item, double x, double y) {
        FlameLayout flame = state.flame;
        double foot = state.viewport.y(flame.level(state.hovered) + FlameLayout.BOX_LEVELS);
        EventRecord nearest = null;
        double least = y < foot - 2 * FlamePainter.MARK_PIXELS ? -1 : 2 * FlamePainter.MARK_PIXELS;
        for (EventRecord mark : item.marks()) {
            double distance = Math.abs(state.viewport.x((double) (mark.timeNanos() - flame.originNanos())) - x);
            if (distance <= least) {
                least = distance;
                nearest = mark;
            }
        }
        return nearest;
    }
}

package dev.telltale.internal.ui.spans;

import dev.telltale.internal.ui.spans.flame.BoxSet;
import dev.telltale.internal.ui.spans.flame.FlameItem;
import dev.telltale.internal.ui.spans.graph.FlameGraph;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.Objects;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.SplitPane;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyCodeCombination;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.BorderPane;
import org.jspecify.annotations.Nullable;

/** The graph, with the details of the selected box below it. The selection is kept when the layout changes. */
final class GraphPane {
    private static final KeyCombination COPY = new KeyCodeCombination(KeyCode.C, KeyCombination.SHORTCUT_DOWN);

    /** The position among the search results, such as "3 of 12". */
    final Label found = Widgets.label("", "muted");

    private final ViewContext context;
    private final FlameGraph graph = new FlameGraph(this::selected);
    private final FactsPane details = new FactsPane(this::copy);
    private final Label legend = Widgets.label("", "muted", "legend");
    private final SplitPane root;
    private @Nullable Object subject;
    private @Nullable BoxSet matches;
    private @Nullable Long selectedKey;
    private boolean placing;
    private boolean revealing;
    private boolean seeking;

    GraphPane(ViewContext context) {
        this.context = context;
        BorderPane top = new BorderPane(graph);
        top.setBottom(legend);
        top.setMinWidth(0);
        root = new SplitPane(top, details);
        root.setOrientation(Orientation.VERTICAL);
        context.layout().remember("spans.details", root, 0.66);
        found.setId("spans-found");
        found.setMinWidth(Label.USE_PREF_SIZE);
        root.addEventFilter(KeyEvent.KEY_PRESSED, key -> {
            if (COPY.match(key)) {
                copy();
                key.consume();
            }
        });
    }

    Node node() {
        return root;
    }

    @Nullable
    Long selectedKey() {
        return selectedKey;
    }

    /**
     * Makes the next snapshot select this item, or the most notable one if the key is null. It can also scroll to the
     * item.
     */
    void selectNext(@Nullable Long key, boolean reveal) {
        selectedKey = key;
        revealing = reveal;
        placing = true;
    }

    /** @param askedKey the selection when the snapshot was asked for */
    void show(SpansSnapshot.Graph next, @Nullable Long askedKey, String explanation) {
        legend.setText(explanation);
        if (next.flame() != graph.flame()) {
            if (!Objects.equals(askedKey, selectedKey)) {
                // The user has selected another item since the snapshot was requested, and its position in this layout
                // is unknown.
                context.refresh();
                return;
            }
            graph.show(next.flame(), next.overview(), next.subject().equals(subject));
            subject = next.subject();
            placing = true;
        }
        matches = next.matches();
        graph.highlight(matches);
        if (placing) {
            // A new pane has no size until it is laid out, and what is in view depends on that.
            if (revealing) {
                root.getParent().applyCss();
                root.getParent().layout();
                graph.goTo(next.selected());
            } else {
                graph.select(next.selected());
            }
        }
        placing = false;
        revealing = false;
        if (seeking && matches != null) {
            graph.goTo(matches.widest(next.flame()));
        }
        seeking = false;
        count();
    }

    /** Goes to the widest match as soon as the search that has just begun has its results. */
    void selectWidestMatchNext() {
        seeking = true;
    }

    void nextMatch(boolean forwards) {
        if (matches != null) {
            int box = graph.selected();
            graph.goTo(matches.contains(box) ? matches.next(box, forwards) : matches.widest(graph.flame()));
        }
    }

    void fitAll() {
        graph.viewport().fitAll();
        graph.moved();
    }

    private void selected(FlameItem item) {
        details.show(item.facts(), Objects.equals(selectedKey, item.key()));
        selectedKey = item.key();
        count();
    }

    private void count() {
        if (matches == null) {
            found.setText("");
        } else if (matches.contains(graph.selected())) {
            found.setText(DisplayFormats.count(matches.rank(graph.selected()) + 1L) + " of "
                    + DisplayFormats.count(matches.size()));
        } else {
            found.setText(DisplayFormats.count(matches.size()) + " found");
        }
    }

    private void copy() {
        Widgets.copy(details.asText());
        context.host().tell("Copied the details.");
    }
}

package dev.telltale.internal.ui.spans;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.ui.spans.flame.BoxSet;
import dev.telltale.internal.ui.spans.flame.FlameItem;
import dev.telltale.internal.ui.spans.graph.FlameGraph;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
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
public final class GraphPane {
    private static final KeyCombination COPY = new KeyCodeCombination(KeyCode.C, KeyCombination.SHORTCUT_DOWN);

    /** The position among the search results, such as "3 of 12". */
    private final Label found = Widgets.label("", "muted");

    private final ViewContext context;
    private final FlameGraph graph;
    private final FactsPane details;
    private final Consumer<FlameItem> onSelect;
    private final SplitPane root;
    private @Nullable Object subject;
    private @Nullable BoxSet matches;
    private @Nullable Long selectedKey;
    private boolean placing;
    private boolean revealing;
    private boolean seeking;

    /**
     * @param view begins the ids of its nodes and the key of its divider
     * @param legend shown under the graph
     * @param below given the details of the selected box, it returns what stands below the graph
     * @param actions shown beside the selected box's name
     */
    public GraphPane(
            ViewContext context,
            String view,
            Node legend,
            UnaryOperator<Node> below,
            Consumer<FlameItem> onSelect,
            Node... actions) {
        this.context = context;
        this.onSelect = onSelect;
        graph = new FlameGraph(view, this::selected);
        details = new FactsPane(context, view, this::copy, actions);
        BorderPane top = new BorderPane(graph);
        top.setBottom(legend);
        top.setMinWidth(0);
        root = new SplitPane(top, below.apply(details));
        root.setOrientation(Orientation.VERTICAL);
        context.layout().remember(view + ".details", root, actions.length == 0 ? 0.46 : 0.62);
        found.setId(view + "-found");
        found.setMinWidth(Label.USE_PREF_SIZE);
        for (Node part : List.of(top, details)) {
            part.addEventFilter(KeyEvent.KEY_PRESSED, key -> {
                if (COPY.match(key)) {
                    copy();
                    key.consume();
                }
            });
        }
    }

    public Label found() {
        return found;
    }

    /** Makes Enter and Shift+Enter in a search field go from match to match. */
    public void stepThrough(SearchField search) {
        search.field().addEventFilter(KeyEvent.KEY_PRESSED, key -> {
            if (key.getCode() == KeyCode.ENTER) {
                if (search.apply()) {
                    // The results of a new search come with the next snapshot.
                    seeking = true;
                } else {
                    nextMatch(!key.isShiftDown());
                }
                key.consume();
            }
        });
    }

    public Node node() {
        return root;
    }

    /** Whether the selection is being set by a snapshot, and not by the user. */
    boolean isPlacing() {
        return placing;
    }

    /** The programs that the graph's frames are from; empty for all that are open. */
    void from(List<ProgramRun> programs) {
        details.from(programs);
    }

    public @Nullable Long selectedKey() {
        return selectedKey;
    }

    /**
     * Makes the next snapshot select this item, or the most notable one if the key is null. It can also scroll to the
     * item.
     */
    public void selectNext(@Nullable Long key, boolean reveal) {
        selectedKey = key;
        revealing = reveal;
        placing = true;
    }

    /** @param askedKey the selection when the snapshot was asked for */
    public void show(GraphContent next, @Nullable Long askedKey) {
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
        details.refreshSource();
        count();
    }

    private void nextMatch(boolean forwards) {
        if (matches != null) {
            int box = graph.selected();
            graph.goTo(matches.contains(box) ? matches.next(box, forwards) : matches.widest(graph.flame()));
        }
    }

    public void fitAll() {
        graph.viewport().fitAll();
        graph.moved();
    }

    private void selected(FlameItem item) {
        details.show(item.facts(), Objects.equals(selectedKey, item.key()));
        selectedKey = item.key();
        count();
        onSelect.accept(item);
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

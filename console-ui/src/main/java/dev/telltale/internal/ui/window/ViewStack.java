package dev.telltale.internal.ui.window;

import dev.telltale.internal.ui.widget.FrameScheduler;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import org.jspecify.annotations.Nullable;

/**
 * Shows one view at a time. A view is put together out of sight, for a few milliseconds in each frame. Those that are not
 * showing stay in the scene, since putting one back would style it all again.
 */
final class ViewStack extends StackPane {
    private static final long SLICE_NANOS = 8_000_000;

    /** For a view that the user is waiting for. */
    private static final long URGENT_SLICE_NANOS = 14_000_000;

    private final Map<Node, Deque<Runnable>> unfinished = new LinkedHashMap<>();
    private final Deque<Runnable> chores = new ArrayDeque<>();
    private @Nullable Node wanted;
    private Runnable onShown = () -> {};
    private boolean scheduled;

    ViewStack() {
        setId("content");
        setMinSize(0, 0);
        // The first view is asked for before there is a scene to take the focus in.
        sceneProperty().addListener((scene, before, after) -> requestFocus());
    }

    /** Shows a view as soon as it is whole, and then runs an action, unless another is asked for first. */
    void show(Node view, Runnable then) {
        prepare(view);
        wanted = view;
        onShown = then;
        if (!view.isVisible()) {
            requestFocus();
        }
        showIfWhole();
    }

    /** Has a view put together, after those that were asked for before. */
    void prepare(Node view) {
        if (!getChildren().contains(view)) {
            view.setVisible(false);
            if (view instanceof Region region) {
                // A view that is too tall for its room would be centred, and lose its top.
                region.setMinSize(0, 0);
            }
            takeApart(view);
            getChildren().add(view);
        }
    }

    /** Runs a short task in a frame in which no view is being put together. */
    void whenIdle(Runnable chore) {
        chores.add(chore);
        schedule();
    }

    /** Shows the view that was asked for now, however long that takes. */
    void hurry() {
        while (wanted != null) {
            step();
        }
    }

    /** Keeps the hidden views out of a restyling of the scene. They follow in later frames. */
    void spareHidden() {
        List.copyOf(getChildren()).stream()
                .filter(view -> !view.isVisible() && !unfinished.containsKey(view))
                .forEach(this::takeApart);
    }

    void remove(Node view) {
        getChildren().remove(view);
        unfinished.remove(view);
        wanted = view.equals(wanted) ? null : wanted;
    }

    void clear() {
        chores.clear();
        List.copyOf(getChildren()).forEach(this::remove);
    }

    /** Passes the focus on to the view's main list once it has one, so that the arrow keys work at once. */
    void passFocus() {
        if (wanted == null && getScene() != null && getScene().getFocusOwner() == this) {
            getChildren().stream()
                    .filter(Node::isVisible)
                    .flatMap(view -> Stream.of("list-view", "tree-view", "table-view", "whole")
                            .flatMap(style -> showing(view, style)))
                    .findFirst()
                    .ifPresent(Node::requestFocus);
        }
    }

    /** Unlike a lookup, it keeps their order, and passes over the hidden list that a combo box has. */
    private static Stream<Node> showing(Node node, String style) {
        if (!node.isVisible()) {
            return Stream.empty();
        }
        return !node.getStyleClass().contains(style) && node instanceof Parent parent
                ? parent.getChildrenUnmodifiable().stream().flatMap(child -> showing(child, style))
                : Stream.of(node).filter(leaf -> leaf.getStyleClass().contains(style));
    }

    private void takeApart(Node view) {
        // It must have its real size meanwhile, or its dividers would be pushed aside.
        view.setManaged(true);
        unfinished.put(view, IncrementalAttacher.takeApart(view));
        schedule();
    }

    private void schedule() {
        if (!scheduled && !(unfinished.isEmpty() && chores.isEmpty())) {
            scheduled = true;
            FrameScheduler.next(this::slice);
        }
    }

    private void slice() {
        scheduled = false;
        try {
            long end = System.nanoTime() + (wanted == null ? SLICE_NANOS : URGENT_SLICE_NANOS);
            while (step() && System.nanoTime() - end < 0) {
                // Each step is short, and the clock decides how many there are.
            }
        } finally {
            schedule();
        }
    }

    /** Returns whether more may be done in the same frame. */
    private boolean step() {
        Node view = wanted != null
                ? wanted
                : unfinished.keySet().stream().findFirst().orElse(null);
        Runnable next = (view == null ? chores : unfinished.getOrDefault(view, chores)).poll();
        if (next != null) {
            next.run();
            layout();
            return true;
        } else if (view != null) {
            unfinished.remove(view);
            view.setManaged(false);
            showIfWhole();
        }
        return false;
    }

    private void showIfWhole() {
        Node view = wanted;
        if (view != null && !unfinished.containsKey(view)) {
            wanted = null;
            for (Node each : getChildren()) {
                each.setVisible(each == view);
                each.setManaged(each == view || unfinished.containsKey(each));
            }
            passFocus();
            onShown.run();
        }
    }
}

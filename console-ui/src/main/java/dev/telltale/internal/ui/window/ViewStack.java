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
 * Shows one view at a time. A view is built while it is hidden, for a few milliseconds in each frame. Hidden views stay
 * in the scene, because JavaFX would style a view again if it were removed and added back.
 */
final class ViewStack extends StackPane {
    private static final long SLICE_NANOS = 8_000_000;

    /** For a view that the user is waiting for. */
    private static final long URGENT_SLICE_NANOS = 14_000_000;

    private final Map<Node, Deque<Runnable>> unfinished = new LinkedHashMap<>();
    private final Deque<Runnable> idleTasks = new ArrayDeque<>();
    private @Nullable Node requested;
    private Runnable onShown = () -> {};
    private boolean scheduled;

    ViewStack() {
        setId("content");
        setMinSize(0, 0);
        // The first view is requested before there is a scene, so the focus is requested again here.
        sceneProperty().addListener((scene, before, after) -> requestFocus());
    }

    /** Shows a view as soon as it is built, and then runs an action. A later request cancels this one. */
    void show(Node view, Runnable then) {
        prepare(view);
        requested = view;
        onShown = then;
        if (!view.isVisible()) {
            requestFocus();
        }
        showIfBuilt();
    }

    /** Adds a view to the queue of those to build. */
    void prepare(Node view) {
        if (!getChildren().contains(view)) {
            view.setVisible(false);
            if (view instanceof Region region) {
                // Otherwise a view that is too tall would be centred, and its top cut off.
                region.setMinSize(0, 0);
            }
            takeApart(view);
            getChildren().add(view);
        }
    }

    /** Runs a short task in a frame in which no view is being built. */
    void whenIdle(Runnable task) {
        idleTasks.add(task);
        schedule();
    }

    /** Builds and shows the requested view now, however long that takes. */
    void finishNow() {
        while (requested != null) {
            step();
        }
    }

    /** Takes the hidden views apart, so that a change of theme restyles them in later frames and not all at once. */
    void deferHiddenViews() {
        List.copyOf(getChildren()).stream()
                .filter(view -> !view.isVisible() && !unfinished.containsKey(view))
                .forEach(this::takeApart);
    }

    void remove(Node view) {
        getChildren().remove(view);
        unfinished.remove(view);
        requested = view.equals(requested) ? null : requested;
    }

    void clear() {
        idleTasks.clear();
        List.copyOf(getChildren()).forEach(this::remove);
    }

    /** Passes the focus on to the view's main list once it has one, so that the arrow keys work at once. */
    void passFocus() {
        if (requested == null && getScene() != null && getScene().getFocusOwner() == this) {
            getChildren().stream()
                    .filter(Node::isVisible)
                    .flatMap(view -> Stream.of("list-view", "tree-view", "table-view", "whole")
                            .flatMap(style -> visibleWithStyle(view, style)))
                    .findFirst()
                    .ifPresent(Node::requestFocus);
        }
    }

    /** Unlike {@link Node#lookupAll}, this keeps the nodes in order, and skips the hidden list inside a combo box. */
    private static Stream<Node> visibleWithStyle(Node node, String style) {
        if (!node.isVisible()) {
            return Stream.empty();
        }
        return !node.getStyleClass().contains(style) && node instanceof Parent parent
                ? parent.getChildrenUnmodifiable().stream().flatMap(child -> visibleWithStyle(child, style))
                : Stream.of(node).filter(leaf -> leaf.getStyleClass().contains(style));
    }

    private void takeApart(Node view) {
        // The view needs its real size while it is built, or its dividers would move.
        view.setManaged(true);
        unfinished.put(view, IncrementalAttacher.takeApart(view));
        schedule();
    }

    private void schedule() {
        if (!scheduled && !(unfinished.isEmpty() && idleTasks.isEmpty())) {
            scheduled = true;
            FrameScheduler.next(this::buildForOneFrame);
        }
    }

    private void buildForOneFrame() {
        scheduled = false;
        try {
            long end = System.nanoTime() + (requested == null ? SLICE_NANOS : URGENT_SLICE_NANOS);
            while (step() && System.nanoTime() - end < 0) {
                // Each step is short, and the clock decides how many there are.
            }
        } finally {
            schedule();
        }
    }

    /** Returns whether more may be done in the same frame. */
    private boolean step() {
        Node view = requested != null
                ? requested
                : unfinished.keySet().stream().findFirst().orElse(null);
        Runnable next = (view == null ? idleTasks : unfinished.getOrDefault(view, idleTasks)).poll();
        if (next != null) {
            next.run();
            layout();
            return true;
        } else if (view != null) {
            unfinished.remove(view);
            view.setManaged(false);
            showIfBuilt();
        }
        return false;
    }

    private void showIfBuilt() {
        Node view = requested;
        if (view != null && !unfinished.containsKey(view)) {
            requested = null;
            for (Node each : getChildren()) {
                each.setVisible(each == view);
                each.setManaged(each == view || unfinished.containsKey(each));
            }
            passFocus();
            onShown.run();
        }
    }
}

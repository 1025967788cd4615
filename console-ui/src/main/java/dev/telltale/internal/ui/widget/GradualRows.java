package dev.telltale.internal.ui.widget;

import javafx.scene.control.Control;
import javafx.scene.control.ListView;
import javafx.scene.control.ScrollToEvent;
import javafx.scene.control.Skin;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeView;
import javafx.scene.control.skin.ListViewSkin;
import javafx.scene.control.skin.TableViewSkin;
import javafx.scene.control.skin.TreeViewSkin;

/**
 * Makes tables, lists and trees show their first rows a few in each frame. Otherwise JavaFX makes and styles all
 * visible cells in one layout pass, which is the longest delay when a view first opens.
 */
public final class GradualRows {
    private static final int LABELS_PER_FRAME = 12;

    private final Control control;
    private double allowedHeight;
    private boolean growthScheduled;
    private int scrollTargetRow;

    private GradualRows(Control control) {
        this.control = control;
        control.addEventHandler(ScrollToEvent.scrollToTopIndex(), scroll -> scrollTargetRow = scroll.getScrollTarget());
    }

    /** It must be given a fixed cell size. */
    public static <T> TableView<T> table() {
        return new TableView<>() {
            @Override
            protected Skin<?> createDefaultSkin() {
                GradualRows rows = new GradualRows(this);
                return new TableViewSkin<>(this) {
                    @Override
                    protected void layoutChildren(double x, double y, double width, double height) {
                        double step =
                                step(getFixedCellSize(), getVisibleLeafColumns().size());
                        super.layoutChildren(
                                x, y, width, getItems().isEmpty() ? height : rows.heightForThisFrame(height, step));
                    }
                };
            }
        };
    }

    /** It must be given a fixed cell size. */
    public static <T> ListView<T> list(int labelsPerRow) {
        return new ListView<>() {
            @Override
            protected Skin<?> createDefaultSkin() {
                GradualRows rows = new GradualRows(this);
                return new ListViewSkin<>(this) {
                    @Override
                    protected void layoutChildren(double x, double y, double width, double height) {
                        double step = step(getFixedCellSize(), labelsPerRow);
                        super.layoutChildren(
                                x, y, width, getItems().isEmpty() ? height : rows.heightForThisFrame(height, step));
                    }
                };
            }
        };
    }

    /** It must be given a fixed cell size. */
    public static <T> TreeView<T> tree(int labelsPerRow) {
        return new TreeView<>() {
            @Override
            protected Skin<?> createDefaultSkin() {
                GradualRows rows = new GradualRows(this);
                return new TreeViewSkin<>(this) {
                    @Override
                    protected void layoutChildren(double x, double y, double width, double height) {
                        double step = step(getFixedCellSize(), labelsPerRow);
                        // A tree has no placeholder, and makes its cells even while it is empty.
                        super.layoutChildren(x, y, width, rows.heightForThisFrame(height, step));
                    }
                };
            }
        };
    }

    private static double step(double rowHeight, int labelsPerRow) {
        return rowHeight * Math.max(1, LABELS_PER_FRAME / Math.max(1, labelsPerRow));
    }

    /** The height to lay out in this frame. */
    private double heightForThisFrame(double height, double step) {
        if (allowedHeight == Double.POSITIVE_INFINITY) {
            return height;
        }

        if (!growthScheduled && height > 0) {
            growthScheduled = true;
            FrameScheduler.next(allowedHeight < height ? () -> grow(step) : this::finish);
        }
        return Math.min(height, allowedHeight);
    }

    private void grow(double step) {
        growthScheduled = false;
        allowedHeight += step;
        control.requestLayout();
    }

    /** Scrolls to the requested row again, because it moved while the height grew. */
    private void finish() {
        allowedHeight = Double.POSITIVE_INFINITY;
        control.requestLayout();
        if (scrollTargetRow > 0) {
            control.fireEvent(new ScrollToEvent<>(control, control, ScrollToEvent.scrollToTopIndex(), scrollTargetRow));
        }
    }
}

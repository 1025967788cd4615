package dev.telltale.internal.ui.spans.flame;

/** Finds what one frame has to draw. Its work is bounded by the pixels on screen, not by the boxes in the flame. */
public final class VisibleBoxes {
    /** Boxes narrower than this are drawn together with their narrow neighbours. */
    public static final double NARROW_PIXELS = 4;

    /** Receives boxes from the top level down, and from left to right. Coordinates may lie far off screen. */
    public interface Visitor {
        void box(int box, double left, double right, double y);

        /** The boxes from {@code first} to before {@code end} are too narrow and too close to tell apart. */
        void narrowGroup(int first, int end, double left, double right, double y);
    }

    private VisibleBoxes() {}

    public static void visit(FlameLayout flame, Viewport viewport, Visitor visitor) {
        int last = Math.min(flame.levelCount() - 1, viewport.level(viewport.height()));
        for (int level = Math.max(0, viewport.level(0) - FlameLayout.BOX_LEVELS + 1); level <= last; level++) {
            visitLevel(flame, viewport, level, visitor);
        }
    }

    private static void visitLevel(FlameLayout flame, Viewport viewport, int level, Visitor visitor) {
        double narrow = NARROW_PIXELS * viewport.widthUnits() / viewport.width();
        double edge = viewport.units(viewport.width());
        double y = viewport.y(level);
        int end = flame.levelStart(level + 1);
        int box = flame.firstReaching(flame.levelStart(level), end, viewport.leftUnits());
        while (box < end && flame.left(box) <= edge) {
            int next = box + 1;
            if (flame.right(box) - flame.left(box) < narrow) {
                // A box that ends within one narrow width of the group must itself be narrow, so it is added without
                // being read.
                for (int reach = next; flame.right(next - 1) <= edge; next = reach) {
                    reach = flame.firstReaching(next, end, flame.right(next - 1) + narrow);
                    if (reach == next) {
                        break;
                    }
                }
            }
            if (next == box + 1) {
                visitor.box(box, viewport.x(flame.left(box)), viewport.x(flame.right(box)), y);
            } else {
                visitor.narrowGroup(box, next, viewport.x(flame.left(box)), viewport.x(flame.right(next - 1)), y);
            }
            box = next;
        }
    }
}

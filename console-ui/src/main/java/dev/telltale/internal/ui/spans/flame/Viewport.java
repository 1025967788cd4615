package dev.telltale.internal.ui.spans.flame;

/** The part of a flame that is on screen. "Units" are those of the flame's axis; x and y are in pixels. */
public final class Viewport {
    public static final int LEVEL_PIXELS = 8;
    public static final int BOX_PIXELS = LEVEL_PIXELS * FlameLayout.BOX_LEVELS;

    /** Limits the zoom, so that neighbouring pixels still have different double values. */
    private static final double MAX_ZOOM = 1e11;

    private static final double MIN_NANOS = 10;
    private static final double FIT_MARGIN = 0.02;

    private FlameLayout flame = FlameLayout.empty();
    private double width = 1;
    private double height = 1;
    private double leftUnits;
    private double widthUnits = 1;
    private double scrollY;

    /** If the whole graph was visible, it stays so when the graph grows. A zoomed view keeps its position. */
    public void show(FlameLayout next, boolean keepPlace) {
        boolean whole = !keepPlace || showsAll();
        flame = next;
        scrollY = keepPlace ? scrollY : 0;
        if (whole) {
            fitAll();
        }
        clamp();
    }

    public void resize(double newWidth, double newHeight) {
        width = Math.max(1, newWidth);
        height = Math.max(1, newHeight);
        clamp();
    }

    public double width() {
        return width;
    }

    public double height() {
        return height;
    }

    public double leftUnits() {
        return leftUnits;
    }

    public double widthUnits() {
        return widthUnits;
    }

    public double scrollY() {
        return scrollY;
    }

    public double contentHeight() {
        return (flame.levelCount() - 1.0) * LEVEL_PIXELS + BOX_PIXELS;
    }

    public boolean showsAll() {
        return widthUnits >= flame.right() - flame.left();
    }

    public double x(double units) {
        return (units - leftUnits) * width / widthUnits;
    }

    public double units(double x) {
        return leftUnits + x * widthUnits / width;
    }

    public double y(int level) {
        return (double) level * LEVEL_PIXELS - Math.rint(scrollY);
    }

    public int level(double y) {
        return (int) Math.floor((y + Math.rint(scrollY)) / LEVEL_PIXELS);
    }

    /** A very narrow box is also hit from up to two pixels away. */
    public int boxAt(double x, double y) {
        return flame.boxAt(units(x), level(y), 2 * widthUnits / width);
    }

    /** What is under {@code x} stays there. A factor above 1 moves closer. */
    public void zoom(double factor, double x) {
        double anchor = units(x);
        widthUnits /= factor;
        clamp();
        leftUnits = anchor - x * widthUnits / width;
        clamp();
    }

    public void pan(double byX, double byY) {
        leftUnits += byX * widthUnits / width;
        scrollY += byY;
        clamp();
    }

    public void fitAll() {
        fit(flame.left(), flame.right());
    }

    public void fit(double fromUnits, double toUnits) {
        widthUnits = toUnits - fromUnits;
        clamp();
        leftUnits = (fromUnits + toUnits - widthUnits) / 2;
        clamp();
    }

    public void fit(int box) {
        double margin = (flame.right(box) - flame.left(box)) * FIT_MARGIN;
        fit(flame.left(box) - margin, flame.right(box) + margin);
        scrollTo(box);
    }

    /** Scrolls as little as possible to show a box, and zooms in if the box is too narrow to see. */
    public void reveal(int box) {
        double boxUnits = flame.right(box) - flame.left(box);
        double middle = flame.left(box) + boxUnits / 2;
        if (boxUnits > 0 && boxUnits * width / widthUnits < VisibleBoxes.NARROW_PIXELS) {
            fit(middle - 10 * boxUnits, middle + 10 * boxUnits);
        } else if (x(flame.right(box)) < VisibleBoxes.NARROW_PIXELS
                || x(flame.left(box)) > width - VisibleBoxes.NARROW_PIXELS) {
            fit(middle - widthUnits / 2, middle + widthUnits / 2);
        }
        scrollTo(box);
    }

    private void scrollTo(int box) {
        double top = (double) flame.level(box) * LEVEL_PIXELS;
        scrollY = Math.min(Math.max(scrollY, top + 2 * BOX_PIXELS - height), top - BOX_PIXELS);
        clamp();
    }

    private void clamp() {
        double all = flame.right() - flame.left();
        double least = Math.max(all / MAX_ZOOM, flame.axis() == FlameLayout.Axis.TIME ? MIN_NANOS : 0);
        widthUnits = Math.min(all, Math.max(least, widthUnits));
        leftUnits = Math.max(flame.left(), Math.min(flame.right() - widthUnits, leftUnits));
        scrollY = Math.max(0, Math.min(contentHeight() - height, scrollY));
    }
}

package dev.telltale.internal.ui.spans.flame;

import java.util.Arrays;

/** A whole flame on a small grid, for the minimap. Each cell names one box in it: a failed one, if there is any. */
public final class FlameOverview {
    public static final int COLUMNS = 600;
    public static final int ROWS = 36;

    /** A shallow flame is not stretched to fill the grid. */
    private static final double MAX_ROWS_PER_LEVEL = 2;

    private final int[] cells = new int[COLUMNS * ROWS];
    private final double rowsPerLevel;

    public FlameOverview(FlameLayout flame) {
        Arrays.fill(cells, FlameLayout.NONE);
        rowsPerLevel = Math.min(MAX_ROWS_PER_LEVEL, (double) ROWS / (flame.levelCount() - 1 + FlameLayout.BOX_LEVELS));
        for (int box = 0; box < flame.size(); box++) {
            if (flame.look(box) != BoxStyle.REPEAT) {
                fill(flame, box);
            }
        }
        for (int rank = 0; rank < flame.failed().size(); rank++) {
            fill(flame, flame.failed().get(rank));
        }
    }

    public int box(int column, int row) {
        return cells[row * COLUMNS + column];
    }

    private void fill(FlameLayout flame, int box) {
        double scale = COLUMNS / (flame.right() - flame.left());
        int from = Math.min(COLUMNS - 1, (int) ((flame.left(box) - flame.left()) * scale));
        int to = Math.max(from + 1, Math.min(COLUMNS, (int) ((flame.right(box) - flame.left()) * scale)));
        int top = Math.min(ROWS - 1, (int) (flame.level(box) * rowsPerLevel));
        int bottom = Math.max(top + 1, (int) ((flame.level(box) + FlameLayout.BOX_LEVELS) * rowsPerLevel) - 1);
        for (int row = top; row < bottom; row++) {
            Arrays.fill(cells, row * COLUMNS + from, row * COLUMNS + to, box);
        }
    }
}

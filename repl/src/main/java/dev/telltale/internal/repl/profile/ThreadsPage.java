package dev.telltale.internal.repl.profile;

import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code threads} on a whole terminal. */
final class ThreadsPage implements AutoCloseable {
    private static final int CTRL_C = 3;

    private final Screen.Page page;
    private final Screen screen;
    private @Nullable ThreadsReport latest;
    private List<Integer> drawnSize = List.of();
    private int firstLine;
    private boolean idleToo;
    private boolean stacks;
    private boolean paused;

    ThreadsPage(Screen.Page page, Screen screen, boolean idleToo) {
        this.page = page;
        this.screen = screen;
        this.idleToo = idleToo;
    }

    boolean isPaused() {
        return paused;
    }

    /** What is on the screen. Empty before the first answer. */
    Optional<ThreadsReport> view() {
        return Optional.ofNullable(latest)
                .map(view -> new ThreadsReport(view.report(), view.omitted(), idleToo, stacks));
    }

    void show(ThreadsReport view) {
        idleToo = latest == null ? view.idleToo() : idleToo;
        latest = view;
        draw();
    }

    /** Takes keys, and draws if anything has changed. Returns whether to go on. */
    boolean refresh() {
        boolean changed = !size().equals(drawnSize);
        for (int key = page.key(); key != Screen.Page.NO_KEY; key = page.key()) {
            if (key == 'q' || key == CTRL_C) {
                return false;
            }
            paused ^= key == ' ';
            idleToo ^= key == 'i';
            stacks ^= key == 's';
            firstLine = key == 's' ? 0 : firstLine + (key == 'j' ? 1 : key == 'k' ? -1 : 0);
            changed = true;
        }
        if (changed) {
            draw();
        }
        return true;
    }

    @Override
    public void close() {
        page.close();
    }

    private List<Integer> size() {
        return List.of(screen.layout().width(), page.rows());
    }

    private void draw() {
        drawnSize = size();
        TextLayout layout = screen.layout();
        List<Line> all = view().map(view -> view.lines(layout, "`i`")).orElse(List.of(Line.of("Reading the threads.")));
        int room = Math.max(1, page.rows() - 2);
        int count = all.size() - 1;
        firstLine = Math.max(0, Math.min(firstLine, count - room));
        List<Line> lines = new ArrayList<>(List.of(all.get(0).add(paused ? "  paused" : "", Style.WARNING)));
        lines.addAll(all.subList(1 + firstLine, 1 + Math.min(count, firstLine + room)));
        while (lines.size() <= room) {
            lines.add(new Line());
        }
        Line keys = Line.of("q", Style.COMMAND)
                .add("uit  ")
                .add("space", Style.COMMAND)
                .add(" pause  ")
                .add("i", Style.COMMAND)
                .add("dle threads  ")
                .add("s", Style.COMMAND)
                .add("tacks");
        if (count > room) {
            keys.add("  " + (firstLine + 1) + "-" + (firstLine + room) + " of " + count + ", arrows scroll", Style.DIM);
        }
        lines.add(keys);
        page.draw(lines);
    }
}

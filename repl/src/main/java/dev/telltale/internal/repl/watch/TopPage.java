package dev.telltale.internal.repl.watch;

import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.TopTable;
import dev.telltale.internal.repl.view.TopView.Order;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** {@code top} on a whole terminal. */
final class TopPage implements AutoCloseable {
    private static final long REFRESH_NANOS = 500_000_000;
    private static final int CTRL_C = 3;

    private final Screen.Page page;
    private final Supplier<TopTable> source;
    private final Watch watch;
    private final Screen screen;
    private TopTable view;
    private Order order;
    private long refreshedNanos = System.nanoTime();
    private List<Integer> drawnSize = List.of();
    private int firstRow;
    private boolean paused;

    TopPage(Screen.Page page, Supplier<TopTable> source, Order order, Watch watch, Screen screen) {
        this.page = page;
        this.source = source;
        this.order = order;
        this.watch = watch;
        this.screen = screen;
        view = source.get();
    }

    Order order() {
        return order;
    }

    /** Takes keys, and draws if anything has changed. Returns whether to go on. */
    boolean refresh() {
        List<Integer> size = List.of(screen.layout().width(), page.rows());
        boolean changed = !size.equals(drawnSize);
        for (int key = page.key(); key != Screen.Page.NO_KEY; key = page.key()) {
            if (key == 'q' || key == CTRL_C) {
                return false;
            }
            press(key);
            changed = true;
        }
        if (!paused && System.nanoTime() - refreshedNanos >= REFRESH_NANOS) {
            refreshedNanos = System.nanoTime();
            view = source.get();
            changed = true;
        }
        if (changed) {
            drawnSize = size;
            page.draw(lines(screen.layout(), page.rows()));
        }
        return true;
    }

    @Override
    public void close() {
        page.close();
    }

    private void press(int key) {
        paused ^= key == ' ';
        firstRow += key == 'j' ? 1 : key == 'k' ? -1 : 0;
        for (Order each : Order.values()) {
            if (each.key() == key) {
                order = each;
                firstRow = 0;
            }
        }
    }

    private List<Line> lines(TextLayout layout, int height) {
        List<Line> lines = new ArrayList<>(List.of(title()));
        lines.addAll(Line.of(view.missing().orElse(""), Style.WARNING).wrap(layout.width(), 0));
        List<Line> legend = view.legend(layout).stream()
                .map(line -> line.fit(layout.width(), layout))
                .toList();
        int room = Math.max(1, height - lines.size() - legend.size() - 2);
        firstRow = Math.max(0, Math.min(firstRow, view.size() - room));
        lines.addAll(view.sorted(order).page(firstRow, room, layout));
        if (view.size() == 0) {
            lines.add(Line.of("Waiting for events.", Style.DIM));
        } else if (view.size() > room) {
            lines.get(0)
                    .add(
                            "  rows " + (firstRow + 1) + "-" + (firstRow + room) + " of " + view.size()
                                    + ", arrows scroll",
                            Style.DIM);
        }
        lines.addAll(legend);
        while (lines.size() < height - 1) {
            lines.add(new Line());
        }
        lines.add(keys());
        return lines;
    }

    private Line title() {
        String programs = watch.feeds().stream()
                .map(Feed::target)
                .map(target -> target.label())
                .collect(Collectors.joining("+"));
        return Line.of(programs, Style.STRONG)
                .add("  " + TextFormats.rate(watch.model().totals().rate()).replace("/s", " events/s"))
                .add("  over " + TextFormats.duration(view.elapsedNanos()), Style.DIM)
                .add(paused ? "  paused" : "", Style.WARNING);
    }

    private Line keys() {
        Line keys = Line.of("q", Style.COMMAND)
                .add("uit  ")
                .add("space", Style.COMMAND)
                .add(" pause  ");
        keys.add("sort:", Style.DIM);
        for (Order each : Order.values()) {
            int at = each.label().indexOf(each.key());
            keys.add(" ");
            if (each == order) {
                keys.add("[" + each.label() + "]", Style.STRONG);
            } else {
                keys.add(each.label().substring(0, at))
                        .add(String.valueOf(each.key()), Style.COMMAND)
                        .add(each.label().substring(at + 1));
            }
        }
        return keys;
    }
}

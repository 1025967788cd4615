package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.Column.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Rows in columns that fit the screen, or one JSON object a row. {@link #name}, {@link #text}, {@link #count} and {@link
 * #duration} add both a column and a key; {@link #column} and {@link #key} add one of the two. A column whose cells are all
 * empty is left out.
 */
public final class TextTable<T> implements ResultView {
    private static final int GAP = 2;

    private final List<T> rows;
    private final List<Column<T>> columns = new ArrayList<>();
    private final Map<String, Function<T, ? extends @Nullable Object>> keys = new LinkedHashMap<>();
    private Function<T, List<Line>> details = row -> List.of();
    private String whenEmpty = "";

    public TextTable(List<T> rows) {
        this.rows = rows;
    }

    public TextTable<T> name(String key, Function<T, String> value) {
        return key(key, value).column(key, Kind.NAME, row -> Line.of(value.apply(row), Style.NAME));
    }

    /** As {@link #name}, but people see a Java method without its package. */
    public TextTable<T> shortName(String key, Function<T, String> value) {
        ShortNames names = ShortNames.among(rows.stream().map(value).toList());
        return key(key, value).column(key, Kind.NAME, row -> Line.of(names.of(value.apply(row)), Style.NAME));
    }

    public TextTable<T> text(String key, Function<T, String> value) {
        return key(key, value).column(key, Kind.TEXT, row -> Line.of(value.apply(row)));
    }

    public TextTable<T> count(String key, ToLongFunction<T> value) {
        return key(key, value::applyAsLong).column(key, Kind.NUMBER, row -> {
            long count = value.applyAsLong(row);
            return Line.of(TextFormats.count(count), count == 0 ? Style.DIM : Style.PLAIN);
        });
    }

    /** Nanoseconds. A negative value stands for none, and is null in JSON. */
    public TextTable<T> duration(String key, ToLongFunction<T> value) {
        keys.put(key, row -> orNull(value.applyAsLong(row)));
        return column(key, Kind.NUMBER, row -> {
            long nanos = value.applyAsLong(row);
            return Line.of(TextFormats.duration(nanos), nanos < 0 ? Style.DIM : Style.PLAIN);
        });
    }

    public TextTable<T> column(String heading, Kind kind, Function<T, Line> cell) {
        columns.add(new Column<>(heading, kind, cell));
        return this;
    }

    public TextTable<T> key(String key, Function<T, ? extends @Nullable Object> value) {
        keys.put(key, value);
        return this;
    }

    /** Lines to show, indented and wrapped, under a row. */
    public TextTable<T> details(Function<T, List<Line>> lines) {
        details = lines;
        return this;
    }

    /** What people read when there are no rows. It should say what to do next; `backticks` mark what to type. */
    public TextTable<T> whenEmpty(String sentence) {
        whenEmpty = sentence;
        return this;
    }

    @Override
    public List<String> json() {
        List<String> objects = new ArrayList<>();
        for (T row : rows) {
            Map<String, @Nullable Object> object = new LinkedHashMap<>();
            keys.forEach((key, value) -> object.put(key, value.apply(row)));
            objects.add(Json.write(object));
        }
        return objects;
    }

    @Override
    public List<Line> lines(TextLayout layout) {
        if (rows.isEmpty()) {
            return whenEmpty.isEmpty() ? List.of() : List.of(Line.marked(whenEmpty, Style.PLAIN, layout));
        }
        List<Kind> kinds = new ArrayList<>();
        List<List<Line>> cells = new ArrayList<>();
        for (Column<T> column : columns) {
            List<Line> own = new ArrayList<>(rows.stream().map(column.cell()).toList());
            if (own.stream().anyMatch(cell -> cell.width() > 0)) {
                own.add(0, Line.of(column.heading().toUpperCase(Locale.ROOT), Style.STRONG));
                kinds.add(column.kind());
                cells.add(own);
            }
        }
        int[] widths = cells.stream()
                .mapToInt(own -> own.stream().mapToInt(Line::width).max().orElse(0))
                .toArray();
        shrink(widths, kinds, Kind.TEXT, 16, layout);
        shrink(widths, kinds, Kind.NAME, 24, layout);
        shrink(widths, kinds, Kind.TEXT, 8, layout);
        shrink(widths, kinds, Kind.NAME, 10, layout);
        List<Line> lines = new ArrayList<>();
        for (int row = 0; row <= rows.size(); row++) {
            Line line = new Line();
            for (int i = 0; i < widths.length; i++) {
                line.add(i == 0 ? "" : " ".repeat(GAP));
                int end = i == widths.length - 1 ? 0 : line.width() + widths[i];
                line.add(place(cells.get(i).get(row), kinds.get(i), widths[i], layout))
                        .padTo(end);
            }
            lines.add(line.fit(layout.width(), layout));
            for (Line detail : row == 0 ? List.<Line>of() : details.apply(rows.get(row - 1))) {
                lines.addAll(Line.of("  ").add(detail).wrap(layout.width(), 4));
            }
        }
        return lines;
    }

    static @Nullable Long orNull(long nanos) {
        return nanos < 0 ? null : nanos;
    }

    private static Line place(Line cell, Kind kind, int width, TextLayout layout) {
        return switch (kind) {
            case NAME -> cell.fitMiddle(width, layout);
            case TEXT -> cell.fit(width, layout);
            case NUMBER -> cell.rightAligned(width);
        };
    }

    /**
     * Narrows the widest column of a kind until the table fits, or until all such columns are at their minimum width.
     */
    private static void shrink(int[] widths, List<Kind> kinds, Kind kind, int floor, TextLayout layout) {
        int excess = Arrays.stream(widths).sum() + GAP * (widths.length - 1) - layout.width();
        for (; excess > 0; excess--) {
            int widest = -1;
            for (int i = 0; i < widths.length; i++) {
                if (kinds.get(i) == kind && widths[i] > floor && (widest < 0 || widths[i] > widths[widest])) {
                    widest = i;
                }
            }
            if (widest < 0) {
                return;
            }
            widths[widest]--;
        }
    }
}

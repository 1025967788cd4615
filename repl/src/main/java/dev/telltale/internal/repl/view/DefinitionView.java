package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.NameDefinition.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One event or span with its fields. */
public record DefinitionView(NameDefinition definition, List<String> handlers) implements ResultView {
    private static final int MAX_KEY_COLUMNS = 24;

    @Override
    public List<String> json() {
        NameInfo main = definition.main();
        Map<String, @Nullable Object> object =
                ResultView.object("name", definition.name(), "description", main.description());
        object.put("measurements", objects(definition.measurements()));
        object.put("metadata", objects(definition.metadata()));
        object.put("source", main.source());
        object.put("events", definition.events().stream().map(NameInfo::name).toList());
        object.put("declared", main.declared());
        object.put("handlers", handlers);
        return List.of(Json.write(object));
    }

    @Override
    public List<Line> lines(TextLayout layout) {
        NameInfo main = definition.main();
        int column = 4
                + Math.min(
                        MAX_KEY_COLUMNS,
                        Stream.concat(definition.measurements().stream(), definition.metadata().stream())
                                .mapToInt(entry -> Line.of(entry.field().key()).width())
                                .reduce(8, Math::max));
        List<Line> lines = new ArrayList<>();
        lines.add(Line.of(definition.name(), Style.NAME)
                .add(definition.span() ? "  span" : "  event", Style.DIM)
                .add(main.declared() ? "" : "  undeclared", Style.WARNING));
        main.description().lines().forEach(text -> lines.add(Line.of(text)));
        fields("Measurements", definition.measurements(), column, lines, layout);
        fields("Metadata", definition.metadata(), column, lines, layout);
        if (definition.measurements().isEmpty() && definition.metadata().isEmpty() && main.latest() == null) {
            lines.add(Line.marked("It declares no fields. `--for 2s` shows those that arrive.", Style.DIM, layout));
        }
        List<Line> facts = new ArrayList<>();
        fact("Source", main.source(), column, facts, layout);
        fact("Handlers", String.join(", ", handlers), column, facts, layout);
        fact("Seen", seen(), column, facts, layout);
        if (!facts.isEmpty()) {
            lines.add(new Line());
            lines.addAll(facts);
        }
        return lines;
    }

    private String seen() {
        return String.join(
                ", ",
                definition.events().stream()
                        .filter(event -> event.count() > 0)
                        .map(event -> definition.span()
                                ? TextFormats.count(
                                        event.count(),
                                        event.name().substring(definition.name().length() + 1))
                                : TextFormats.count(event.count(), "time"))
                        .toList());
    }

    private static void fact(String title, String text, int column, List<Line> lines, TextLayout layout) {
        if (!text.isEmpty()) {
            lines.addAll(Line.of(title, Style.STRONG).padTo(column).add(text).wrap(layout.width(), column));
        }
    }

    private static void fields(String title, List<Entry> entries, int column, List<Line> lines, TextLayout layout) {
        if (!entries.isEmpty()) {
            lines.add(new Line());
            lines.add(Line.of(title, Style.STRONG));
        }
        for (Entry entry : entries) {
            Line line = Line.of("  " + entry.field().key() + "  ").padTo(column);
            line.add(entry.field().type().isEmpty() ? "" : entry.field().type() + ": ", Style.DIM)
                    .add(spaced(entry.field().description()))
                    .add(entry.only().isEmpty() ? "" : "(" + entry.only() + " only) ", Style.DIM);
            if (entry.example() != null && !entry.field().key().matches("stacktrace|(monotonic|system)_time")) {
                String example = entry.field().key().equals("duration") && entry.example() instanceof Number nanos
                        ? TextFormats.duration(nanos.longValue())
                        : TextFormats.value(entry.example());
                Line shown = Line.of("(latest: " + example + ")", Style.DIM).fit(layout.pageWidth() - column, layout);
                if (line.width() + shown.width() > layout.width()) {
                    lines.addAll(line.wrap(layout.width(), column));
                    line = new Line().padTo(column);
                }
                line.add(shown);
            }
            lines.addAll(line.wrap(layout.width(), column));
        }
    }

    private static String spaced(String text) {
        return text.isEmpty() ? "" : text + " ";
    }

    private static List<Map<String, @Nullable Object>> objects(List<Entry> entries) {
        return entries.stream()
                .map(entry -> ResultView.object(
                        "key", entry.field().key(),
                        "type", entry.field().type(),
                        "description", entry.field().description(),
                        "example", entry.example()))
                .toList();
    }
}

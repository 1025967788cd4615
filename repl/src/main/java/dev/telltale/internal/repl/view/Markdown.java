package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.view.NameDefinition.Entry;
import java.util.ArrayList;
import java.util.List;

/** The registry as a reference page. It has no counts or examples, so it changes only when the code does. */
public final class Markdown {
    private Markdown() {}

    public static List<Line> page(List<NameDefinition> definitions) {
        List<String> page = new ArrayList<>(List.of("# Events"));
        for (NameDefinition definition : definitions) {
            NameInfo main = definition.main();
            paragraph("## " + code(definition.name()), page);
            paragraph(text(main.description()), page);
            if (definition.span()) {
                List<String> events = definition.events().stream()
                        .map(event -> code(event.name()))
                        .toList();
                paragraph("A span, with the events " + String.join(", ", events) + ".", page);
            }
            paragraph(main.source().isEmpty() ? "" : "Source: " + code(main.source()), page);
            table("Measurement", definition.measurements(), page);
            table("Metadata", definition.metadata(), page);
        }
        return page.stream().map(Line::of).toList();
    }

    private static void paragraph(String text, List<String> page) {
        if (!text.isEmpty()) {
            page.addAll(List.of("", text));
        }
    }

    private static void table(String title, List<Entry> entries, List<String> page) {
        if (!entries.isEmpty()) {
            page.addAll(List.of("", "| " + title + " | Type | Description |", "|---|---|---|"));
        }
        for (Entry entry : entries) {
            String only = entry.only().isEmpty() ? "" : " (on " + entry.only() + " only)";
            page.add("| " + code(entry.field().key()) + " | "
                    + code(entry.field().type()) + " | " + text(entry.field().description() + only) + " |");
        }
    }

    /** A code span cannot hold what would end it or its table cell, so such text is escaped instead. */
    private static String code(String text) {
        return text.isEmpty() || text.contains("`") || text.contains("|") ? text(text) : "`" + text + "`";
    }

    private static String text(String text) {
        return text.strip()
                .replaceAll("\\s+", " ")
                .replaceAll("[\\\\`*_\\[\\]<>|#&~]|^[-+=]", "\\\\$0")
                .replaceFirst("^(\\d+)([.)])", "$1\\\\$2");
    }
}

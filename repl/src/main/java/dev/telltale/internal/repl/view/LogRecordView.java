package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A {@code log.record} as a log would show it. Its JSON is that of any event. */
public final class LogRecordView implements ResultView {
    private static final int LEVEL_WIDTH = 6;
    private static final int INDENT = 4;
    private static final int MAX_NAME = 36;

    private final EventRecord event;
    private final boolean withProgram;

    /** @param withProgram whether to say which program it came from */
    public LogRecordView(EventRecord event, boolean withProgram) {
        this.event = event;
        this.withProgram = withProgram;
    }

    @Override
    public List<String> json() {
        return List.of(Json.write(EventView.object(event)));
    }

    /** Only a record's first line starts at the margin, so a message cannot pass for another record. */
    @Override
    public List<Line> lines(TextLayout layout) {
        Map<String, @Nullable Object> fields = event.metadata();
        String level = text(fields, "level");
        List<String> message = text(fields, "message").lines().toList();
        Line first = Line.of(TextFormats.clock(event.timeNanos()) + " ", Style.DIM)
                .add(withProgram ? "[" + event.source().name() + "] " : "", Style.STRONG)
                .add(Line.of(level + " ", style(level)).padTo(LEVEL_WIDTH))
                .add("[" + event.thread() + "] ", Style.DIM)
                .add(shortened(text(fields, "logger")), Style.NAME)
                .add(message.isEmpty() ? "" : "  " + message.get(0));
        List<Line> lines = new ArrayList<>(first.wrap(layout.width(), INDENT));
        message.stream().skip(1).forEach(line -> lines.addAll(indented(line, Style.PLAIN, layout)));
        if (!text(fields, "kind").isEmpty()) {
            String reason = text(fields, "reason");
            lines.addAll(indented(text(fields, "kind") + (reason.isEmpty() ? "" : ": " + reason), Style.ERROR, layout));
        }
        if (fields.get("stacktrace") instanceof List<?> stack) {
            for (Object each : stack) {
                String line = String.valueOf(each);
                lines.addAll(
                        line.startsWith("Caused by: ")
                                ? indented(line, Style.ERROR, layout)
                                : indented((line.startsWith("... ") ? "  " : "  at ") + line, Style.DIM, layout));
            }
        }
        return lines;
    }

    private static List<Line> indented(String text, Style style, TextLayout layout) {
        return new Line().padTo(INDENT).add(text, style).wrap(layout.width(), 2 * INDENT);
    }

    /** Cuts packages to their first letters, from the left, until the name is short enough. */
    private static String shortened(String logger) {
        String[] parts = logger.split("\\.", -1);
        int length = logger.length();
        for (int i = 0; i < parts.length - 1 && length > MAX_NAME; i++) {
            if (!parts[i].isEmpty()) {
                String letter = Character.toString(parts[i].codePointAt(0));
                length -= parts[i].length() - letter.length();
                parts[i] = letter;
            }
        }
        return String.join(".", parts);
    }

    private static Style style(String level) {
        return switch (level) {
            case "ERROR" -> Style.ERROR;
            case "WARN" -> Style.WARNING;
            case "INFO" -> Style.PLAIN;
            default -> Style.DIM;
        };
    }

    private static String text(Map<String, @Nullable Object> fields, String key) {
        Object value = fields.get(key);
        return value == null ? "" : value.toString();
    }
}

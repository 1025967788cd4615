package dev.telltale.internal.ui.widget;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.view.NavigationTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a {@link DetailPane} shows, as plain data that any thread may build. Empty parts are left out. */
public final class DetailContent {
    private final List<Part> parts = new ArrayList<>();

    enum Kind {
        TITLE,
        PILL,
        PARAGRAPH,
        NOTE,
        SECTION,
        PAIR,
        CODE,
        LINK
    }

    record Part(
            Kind kind, String text, String more, @Nullable NavigationTarget place) {}

    public DetailContent title(String text) {
        return add(Kind.TITLE, text, "");
    }

    /** @param tone {@code accent}, {@code success}, {@code warning}, {@code danger} or {@code neutral} */
    public DetailContent pill(String text, String tone) {
        return add(Kind.PILL, text, tone);
    }

    public DetailContent paragraph(String text) {
        return add(Kind.PARAGRAPH, text, "");
    }

    public DetailContent note(String text) {
        return add(Kind.NOTE, text, "");
    }

    public DetailContent section(String title) {
        return add(Kind.SECTION, title, "");
    }

    public DetailContent pair(String key, String value) {
        return value.isEmpty() ? this : add(Kind.PAIR, key, value);
    }

    public DetailContent code(String title, List<?> lines) {
        if (!lines.isEmpty()) {
            String text = lines.stream()
                    .map(line -> Text.escape(String.valueOf(line).strip()))
                    .collect(Collectors.joining("\n"));
            section(title).parts.add(new Part(Kind.CODE, text, "", null));
        }
        return this;
    }

    public DetailContent link(String text, NavigationTarget place) {
        parts.add(new Part(Kind.LINK, Text.escape(text), "", place));
        return this;
    }

    /** An event's measurements and metadata, and its stack trace if it has one. */
    public DetailContent fields(EventRecord event) {
        event.measurements().forEach((key, value) -> {
            // A raw value of the program's monotonic clock means nothing to the user.
            if (!key.equals("monotonic_time")) {
                pair(key, DisplayFormats.field(key, value));
            }
        });
        List<?> stack = List.of();
        for (Map.Entry<String, @Nullable Object> field : event.metadata().entrySet()) {
            if (field.getKey().equals("stacktrace") && field.getValue() instanceof List<?> lines) {
                stack = lines;
            } else {
                add(Kind.PAIR, field.getKey(), DisplayFormats.field(field.getKey(), field.getValue()));
            }
        }
        return code("Stack trace", stack);
    }

    List<Part> parts() {
        return List.copyOf(parts);
    }

    /** As plain text, for the clipboard. */
    @Override
    public String toString() {
        return parts.stream()
                .filter(part -> part.kind() != Kind.LINK)
                .map(part -> switch (part.kind()) {
                    case PAIR -> part.text() + ": " + part.more();
                    case SECTION -> "\n" + part.text();
                    default -> part.text();
                })
                .collect(Collectors.joining("\n"));
    }

    private DetailContent add(Kind kind, String text, String more) {
        if (!text.isEmpty()) {
            parts.add(new Part(kind, Text.escape(text), Text.escape(more), null));
        }
        return this;
    }
}

package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An item in words, for the tooltip, the detail pane and the clipboard.
 *
 * @param summary its figures, on one line
 * @param problem what is wrong with it, or empty
 * @param at the line whose source is shown beside it, or null
 */
public record ItemDetails(
        String title,
        String summary,
        String problem,
        List<Field> fields,
        List<String> stackTrace,
        @Nullable CodeLocation at) {
    public static final String SEPARATOR = "  \u00b7  ";

    static final String FAILED = "Failed: ";

    /** @param own whether the value comes from the program. Only such fields appear in the tooltip */
    public record Field(String key, String value, boolean own) {}

    public ItemDetails(String title, String summary, String problem, List<Field> fields, List<String> stackTrace) {
        this(title, summary, problem, fields, stackTrace, null);
    }

    /** A value from the program, on one line and without control characters. */
    public static String show(@Nullable Object value) {
        return Text.escape(value instanceof String text ? text.replaceAll("\\s*\\R\\s*", " ") : Json.write(value));
    }

    public static String percent(double part, double whole) {
        double percent = whole <= 0 ? 0 : 100 * part / whole;
        return String.format(Locale.ROOT, percent < 9.95 ? "%.1f%%" : "%.0f%%", percent);
    }

    public boolean failed() {
        return problem.startsWith(FAILED);
    }

    public String asText() {
        return Stream.of(
                        Stream.of(title, summary, problem),
                        fields.stream().map(field -> field.key() + " = " + field.value()),
                        stackTrace.stream())
                .flatMap(lines -> lines)
                .filter(line -> !line.isEmpty())
                .collect(Collectors.joining("\n"));
    }
}

package dev.telltale.internal.mcp;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The arguments of one call, as words of a command. No value can become an option of that command. */
record ToolArguments(Map<String, Object> values) {
    /** Empty if it was not given. */
    String text(String name) {
        Object value = values.get(name);
        // JSON does not tell 5 from 5.0.
        return value instanceof Number number
                ? Long.toString(number.longValue())
                : Objects.toString(value, "").strip();
    }

    String text(String name, String otherwise) {
        return text(name).isEmpty() ? otherwise : text(name);
    }

    boolean flag(String name) {
        return Boolean.TRUE.equals(values.get(name));
    }

    /**
     * The given words, then the options for {@code where} and {@code seconds}, then an operand.
     *
     * @param operand the name of the argument that goes last; empty for none
     */
    List<String> command(String operand, String... first) {
        List<String> words = new ArrayList<>(List.of(first));
        words.removeIf(String::isEmpty);
        if (!text("where").isEmpty()) {
            words.add("--where=" + text("where"));
        }
        if (!text("seconds").isEmpty()) {
            words.add("--for=" + text("seconds") + "s");
        }
        if (!text(operand).isEmpty()) {
            words.addAll(List.of("--", text(operand)));
        }
        return words;
    }
}

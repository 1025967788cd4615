package dev.telltale.internal.ui.widget;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Several values typed into one field. */
public final class OptionsField {
    private static final Pattern OPTION = Pattern.compile("\\G([\\w.-]+)=(?:\"([^\"]*)\"|([^\\s\"]*))(?:\\s+|$)");

    private OptionsField() {}

    /** Words that are separated by commas or spaces. */
    public static List<String> words(String text) {
        return Arrays.stream(text.split("[,\\s]+"))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    /** @throws IllegalArgumentException with a sentence for the user, unless the text is {@code key=value} pairs */
    public static Map<String, String> parse(String typed) {
        String text = typed.strip();
        Map<String, String> options = new LinkedHashMap<>();
        int end = 0;
        for (Matcher option = OPTION.matcher(text); option.find(); end = option.end()) {
            options.put(option.group(1), option.group(2) == null ? option.group(3) : option.group(2));
        }
        if (end < text.length()) {
            throw new IllegalArgumentException("\"" + text.substring(end)
                    + "\" is not an option. Write key=value, with quotes round a value that has spaces.");
        }
        return options;
    }
}

package dev.telltale.internal.ui.widget;

import dev.telltale.internal.protocol.NamePattern;
import java.util.Locale;
import java.util.function.Predicate;

/**
 * Matches names for a search box. A valid pattern with a star is used as a pattern. Other text matches any part of a
 * name, ignoring case.
 */
public final class NameSearch {
    private NameSearch() {}

    public static Predicate<String> of(String typed) {
        String text = typed.strip();
        if (text.contains("*")) {
            try {
                return NamePattern.parse(text)::matches;
            } catch (IllegalArgumentException incompleteInput) {
                return of(text.replace("*", ""));
            }
        }
        String part = text.toLowerCase(Locale.ROOT);
        return name -> name.toLowerCase(Locale.ROOT).contains(part);
    }
}

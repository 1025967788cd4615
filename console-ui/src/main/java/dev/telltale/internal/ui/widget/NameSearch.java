package dev.telltale.internal.ui.widget;

import dev.telltale.internal.protocol.NamePattern;
import java.util.Locale;
import java.util.function.Predicate;

/** What a search box over names means: a pattern if it is one with a star, else a part of the name in any case. */
public final class NameSearch {
    private NameSearch() {}

    public static Predicate<String> of(String typed) {
        String text = typed.strip();
        if (text.contains("*")) {
            try {
                return NamePattern.parse(text)::matches;
            } catch (IllegalArgumentException halfTyped) {
                return of(text.replace("*", ""));
            }
        }
        String part = text.toLowerCase(Locale.ROOT);
        return name -> name.toLowerCase(Locale.ROOT).contains(part);
    }
}

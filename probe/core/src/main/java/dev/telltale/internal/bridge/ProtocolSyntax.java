package dev.telltale.internal.bridge;

import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.Text;
import java.util.function.Predicate;

/** The protocol's rules for text, for modules that cannot name its classes because they are relocated in this jar. */
public final class ProtocolSyntax {
    private ProtocolSyntax() {}

    /** Throws IllegalArgumentException saying what is wrong with the pattern. */
    public static Predicate<String> pattern(String pattern) {
        return NamePattern.parse(pattern)::matches;
    }

    /** The text on one line, with control characters escaped. */
    public static String escape(String text) {
        return Text.escape(text);
    }
}

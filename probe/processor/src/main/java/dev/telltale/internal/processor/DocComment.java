package dev.telltale.internal.processor;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Takes plain descriptions out of a documentation comment. */
final class DocComment {
    private static final String UP_TO_A_TAG = "(.*?)(?:\\n\\s*@|\\z)";

    private final String comment;

    DocComment(@Nullable String comment) {
        this.comment = "\n" + (comment == null ? "" : comment);
    }

    String summary() {
        return firstSentence("\\A");
    }

    String parameter(String name) {
        return firstSentence("\\n\\s*@param\\s+" + Pattern.quote(name) + "\\b");
    }

    String result() {
        return firstSentence("\\n\\s*@return\\b");
    }

    private String firstSentence(String after) {
        Matcher text = Pattern.compile(after + UP_TO_A_TAG, Pattern.DOTALL).matcher(comment);
        if (!text.find()) {
            return "";
        }
        return text.group(1)
                .replaceAll("(?i)</?(p|b|i|em|strong|code|br|a)\\b[^>]*>", "")
                .replaceAll("\\{@\\w+\\s*#?([^}]*)}", "$1")
                .replaceAll("\\s+", " ")
                .replaceFirst("\\.( .*|$)", "")
                .strip();
    }
}

package dev.telltale.internal.metrics.report;

import java.util.regex.Pattern;

/** The characters that each part of a StatsD line may have. Neither protocol has escapes, so others are replaced. */
enum StatsdSpelling {
    NAME("[^A-Za-z0-9_.-]"),
    /** A tag value in plain StatsD, where it is one segment of the name. */
    SEGMENT("[^A-Za-z0-9_-]"),
    /** A tag's key or value in DogStatsD. */
    TAG("[^\\p{L}\\p{N}_./-]");

    private final Pattern forbidden;

    StatsdSpelling(String forbidden) {
        this.forbidden = Pattern.compile(forbidden);
    }

    /** A forbidden ASCII character becomes {@code _}. Any other becomes {@code u} and its code point in hex. */
    String of(String text) {
        if (text.isEmpty() && this == SEGMENT) {
            return "none";
        }
        return forbidden.matcher(text).replaceAll(match -> {
            int point = match.group().codePointAt(0);
            return point < 128 ? "_" : "u" + Integer.toHexString(point);
        });
    }
}

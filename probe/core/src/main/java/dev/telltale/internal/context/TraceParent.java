package dev.telltale.internal.context;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The {@code traceparent} header of W3C Trace Context. */
public final class TraceParent {
    /** Versions after 00 may append fields, which a reader ignores. */
    private static final Pattern SYNTAX =
            Pattern.compile("([0-9a-f]{2})-([0-9a-f]{16})([0-9a-f]{16})-([0-9a-f]{16})-([0-9a-f]{2})(-.*)?");

    private TraceParent() {}

    /** A link to the caller's span, or null where the specification says to ignore the value. */
    public static @Nullable SpanLink parse(@Nullable String value) {
        Matcher parts = value == null ? null : SYNTAX.matcher(value.strip());
        if (parts == null || !parts.matches()) {
            return null;
        }
        String version = parts.group(1);
        long high = HexFormat.fromHexDigitsToLong(parts.group(2));
        long low = HexFormat.fromHexDigitsToLong(parts.group(3));
        long span = HexFormat.fromHexDigitsToLong(parts.group(4));
        if (version.equals("ff")
                || (version.equals("00") && parts.group(6) != null)
                || (high | low) == 0
                || span == 0) {
            return null;
        }
        return SpanLink.to(high, low, span, true, (HexFormat.fromHexDigits(parts.group(5)) & 1) != 0);
    }

    static String format(String traceId, long spanId, boolean sampled) {
        return "00-" + traceId + "-" + HexFormat.of().toHexDigits(spanId) + (sampled ? "-01" : "-00");
    }
}

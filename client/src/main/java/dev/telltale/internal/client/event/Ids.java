package dev.telltale.internal.client.event;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Span and trace ids as W3C Trace Context writes them. */
public final class Ids {
    private Ids() {}

    /** 16 hex digits; null for 0, which stands for no span. */
    public static @Nullable String span(long id) {
        return id == 0 ? null : HexFormat.of().toHexDigits(id);
    }

    public static String trace(long high, long low) {
        return HexFormat.of().toHexDigits(high) + HexFormat.of().toHexDigits(low);
    }
}

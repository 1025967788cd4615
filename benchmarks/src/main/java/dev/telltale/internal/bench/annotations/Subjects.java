package dev.telltale.internal.bench.annotations;

import dev.telltale.Memoize;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import dev.telltale.Traced;
import java.lang.System.Logger.Level;

/** One small method, in each form. The suite weaves this class at the level debug. */
final class Subjects {
    private static final SpanType BY_HAND = Telltale.span("bench.by_hand");

    private Subjects() {}

    static int plain(String sku, int count) {
        return sku.length() * count;
    }

    @Traced(value = "bench.purged", level = Level.TRACE)
    static int purged(String sku, int count) {
        return sku.length() * count;
    }

    @Traced("bench.span")
    static int span(String sku, int count) {
        return sku.length() * count;
    }

    @Traced(value = "bench.one_shot", oneShot = true)
    static int oneShot(String sku, int count) {
        return sku.length() * count;
    }

    @Memoize("bench.memo")
    static int memoized(String sku, int count) {
        return sku.length() * count;
    }

    static int byHand(String sku, int count) {
        return BY_HAND.with("sku", sku).with("count", count).call(span -> sku.length() * count);
    }
}

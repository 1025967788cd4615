package dev.telltale.internal.client.summary;

import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.sample.CodeLocation;
import org.jspecify.annotations.Nullable;

/**
 * One part of a trace's time.
 *
 * @param text what it was, without its line: "24 x select ...", or "sleeping in Cart.total"
 * @param span the span that has the most of it
 * @param calls the queries or remote calls that it stands for, or null
 * @param sampled the samples that it was estimated from, or null if it was measured
 */
public record TimePart(
        long nanos,
        String text,
        SpanNode span,
        @Nullable CallGroup calls,
        @Nullable SiteTime sampled) {
    /** The line to look at, or null. */
    public @Nullable CodeLocation at() {
        return calls != null ? calls.at() : sampled != null ? sampled.at() : null;
    }

    /** Whether its calls ran beside other work, so that their durations add up to more than this part. */
    public boolean overlaps() {
        return calls != null && calls.totalNanos() > nanos * 1.2;
    }
}

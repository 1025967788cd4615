package dev.telltale.internal.ui.spans.flame;

/** A box that is estimated from the stack samples in a span's self time. */
public interface SampledItem extends FlameItem {
    /** The key of the span, or of the merged path, whose self time this is a part of. */
    long ownerKey();
}

package dev.telltale.internal.client.span;

/**
 * How much a model may hold, in units of about 64 bytes. A span with a few short fields weighs three or four.
 *
 * @param assembling for trees that are not finished
 * @param retained for finished traces
 */
public record MemoryBudget(long assembling, long retained) {
    static final int UNIT_BYTES = 64;
    static final int SPAN_UNITS = 2;

    private static final long MAX_BYTES = 384L << 20;

    /** A quarter of the heap each, up to 384 MB, which holds a trace of over a million spans. */
    public static MemoryBudget forHeap() {
        long units = Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / 4) / UNIT_BYTES;
        return new MemoryBudget(units, units);
    }

    static int units(int fieldBytes) {
        return (fieldBytes + UNIT_BYTES - 1) / UNIT_BYTES;
    }
}

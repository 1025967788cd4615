package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.span.SpanNode;

/**
 * Chooses which traces of one workload are searched for calls. Searching decodes fields, which is too slow for every trace
 * of a very busy program. So all are searched while a shared allowance lasts, and then a random few.
 */
final class TracePicker {
    private static final int SPANS_IN_A_SECOND = 20_000;

    /** About this many traces a second are searched beyond the allowance, so that no workload is left out. */
    private static final int TRACES_IN_A_SECOND = 20;

    private static final long SECOND_NANOS = 1_000_000_000;

    private final Allowance allowance;
    private long second;
    private int tracesThisSecond;
    private int stride = 1;

    /** The spans that all workloads together have had searched in the current second. */
    static final class Allowance {
        private long second;
        private long spans;

        private boolean take(long now, int more) {
            // Traces are not finished in order of their ends, so a second that is just over does not start a new
            // allowance.
            if (now > second || now < second - 60) {
                second = now;
                spans = 0;
            }
            spans += more;
            return spans <= SPANS_IN_A_SECOND;
        }
    }

    TracePicker(Allowance allowance) {
        this.allowance = allowance;
    }

    /** How many traces this one stands for, or 0 if it is not to be searched. */
    int pick(SpanNode root, int spans) {
        long now = root.endNanos() / SECOND_NANOS;
        if (allowance.take(now, spans)) {
            return 1;
        }
        if (now != second) {
            stride = Math.max(1, tracesThisSecond / TRACES_IN_A_SECOND);
            tracesThisSecond = 0;
            second = now;
        } else if (++tracesThisSecond > TRACES_IN_A_SECOND * 2 * stride) {
            stride *= 2;
        }
        // The id is random, so a pattern in the traffic cannot bias the choice.
        return Long.remainderUnsigned(root.id() * 0x9E3779B97F4A7C15L >>> 20, stride) == 0 ? stride : 0;
    }
}

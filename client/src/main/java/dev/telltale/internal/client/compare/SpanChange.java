package dev.telltale.internal.client.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToLongFunction;

/** One span in two runs. Where it did not run, its figures are {@link SpanFigures#NONE}. */
public record SpanChange(String name, SpanFigures before, SpanFigures after) {
    /** With fewer calls, the p99 is just the slowest one. */
    static final int MIN_CALLS_FOR_P99 = 100;

    /** Smaller differences are noise from the JIT compiler and the caches. */
    static final long MIN_GROWTH_NANOS = 10_000;

    public boolean ranInBoth() {
        return before.count() > 0 && after.count() > 0;
    }

    /** How much a figure grew, such as 0.25 for a quarter. Empty where either run lacks it, or it was 0 before. */
    public OptionalDouble growth(ToLongFunction<SpanFigures> figure) {
        long was = figure.applyAsLong(before);
        long now = figure.applyAsLong(after);
        return !ranInBoth() || was <= 0 || now < 0
                ? OptionalDouble.empty()
                : OptionalDouble.of((double) (now - was) / was);
    }

    /** Which of {@code p50}, {@code p99} and {@code errors} (as a share of calls) grew by more than a limit, such as 0.2. */
    public List<String> regressions(double limit) {
        List<String> worse = new ArrayList<>();
        if (isSlower(SpanFigures::p50Nanos, limit)) {
            worse.add("p50");
        }
        if (Math.min(before.count(), after.count()) >= MIN_CALLS_FOR_P99 && isSlower(SpanFigures::p99Nanos, limit)) {
            worse.add("p99");
        }
        if (ranInBoth() && after.errorShare() > before.errorShare() * (1 + limit)) {
            worse.add("errors");
        }
        return worse;
    }

    /** The self time that the later run spent more, or less, than it would have at the earlier speed. */
    double weight() {
        double perCall = Math.max(0, after.selfNanos()) - Math.max(0, before.selfNanos());
        return perCall * (after.count() > 0 ? after.count() : before.count());
    }

    private boolean isSlower(ToLongFunction<SpanFigures> time, double limit) {
        return growth(time).orElse(0) > limit && time.applyAsLong(after) - time.applyAsLong(before) >= MIN_GROWTH_NANOS;
    }
}

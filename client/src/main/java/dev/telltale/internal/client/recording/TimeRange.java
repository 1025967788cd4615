package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.protocol.Durations;
import java.math.BigDecimal;
import java.util.OptionalLong;

/** A part of a recording, counted from its beginning. Its text is {@code 10s..20s}, and either end may be left out. */
public record TimeRange(long fromNanos, long toNanos) {
    public static final TimeRange ALL = new TimeRange(0, Long.MAX_VALUE);

    public TimeRange {
        if (fromNanos < 0 || toNanos <= fromNanos) {
            throw new IllegalArgumentException("A time range must end after it begins.");
        }
    }

    public static TimeRange parse(String text) throws ClientException {
        String[] ends = text.split("\\.\\.", 2);
        OptionalLong from = ends[0].isBlank() ? OptionalLong.of(0) : Durations.parseNanos(ends[0]);
        OptionalLong to = ends.length < 2
                ? OptionalLong.empty()
                : ends[1].isBlank() ? OptionalLong.of(Long.MAX_VALUE) : Durations.parseNanos(ends[1]);
        from = ends[0].strip().equals("0") ? OptionalLong.of(0) : from;
        if (from.isEmpty() || to.isEmpty()) {
            throw new ClientException(
                    "\"" + text + "\" is not a time range. Write 10s..20s, 10s.. or ..20s, with the units "
                            + Durations.UNITS + ".");
        } else if (to.getAsLong() <= from.getAsLong()) {
            throw new ClientException("The time range " + text + " is empty. Put the earlier time first.");
        }
        return new TimeRange(from.getAsLong(), to.getAsLong());
    }

    @Override
    public String toString() {
        return (fromNanos == 0 ? "" : exactly(fromNanos)) + ".." + (toNanos == Long.MAX_VALUE ? "" : exactly(toNanos));
    }

    private static String exactly(long nanos) {
        return BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString() + "s";
    }
}

package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.stats.RowContents;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.ProtocolException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The figures of a route or a statement in a saved recording. docs/recordings.md has the layout. */
final class SavedRows {
    /** Larger than any real time, and small enough that sums of a few do not overflow. */
    private static final long MAX_NANOS = 1L << 61;

    private static final long MAX_COUNT = 1L << 40;
    private static final int NUMBERS_IN_A_SECOND = 5;

    private SavedRows() {}

    static void write(RowContents row, Map<String, Object> fields) {
        fields.put("durations", row.durations());
        fields.put("total", row.totalNanos());
        fields.put("max", row.maxNanos());
        fields.put("errors", row.errors());
        fields.put(
                "seconds",
                row.seconds().stream()
                        .flatMap(each -> Stream.of(
                                each.timeNanos(), each.count(), each.errors(), each.p50Nanos(), each.p99Nanos()))
                        .toList());
    }

    static RowContents read(Message fields) throws ProtocolException {
        long[] durations = ModelSink.numbers(fields, "durations");
        long[] numbers = ModelSink.numbers(fields, "seconds");
        boolean valid = durations.length % 2 == 0 && numbers.length % NUMBERS_IN_A_SECOND == 0;
        long count = 0;
        for (int i = 0; valid && i < durations.length; i += 2) {
            valid = durations[i] >= 0 && durations[i + 1] >= 0 && durations[i + 1] <= MAX_COUNT;
            count += durations[i + 1];
        }
        if (!valid) {
            throw new ProtocolException("the saved figures of a route or a statement are out of range");
        }
        List<RowHistory.Second> seconds = new ArrayList<>();
        for (int i = 0; i < numbers.length; i += NUMBERS_IN_A_SECOND) {
            seconds.add(new RowHistory.Second(
                    numbers[i],
                    within(numbers[i + 1], count),
                    within(numbers[i + 2], count),
                    within(numbers[i + 3], MAX_NANOS),
                    within(numbers[i + 4], MAX_NANOS)));
        }
        return new RowContents(
                count,
                within(fields.number("errors"), count),
                within(fields.number("total"), MAX_NANOS),
                count == 0 ? -1 : within(fields.number("max"), MAX_NANOS),
                Arrays.stream(durations).boxed().toList(),
                seconds);
    }

    private static long within(long value, long max) {
        return Math.max(0, Math.min(max, value));
    }
}

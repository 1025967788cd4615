package dev.telltale.internal.metrics.webhook;

import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the header {@code Retry-After}, which has either a number of seconds or a date. */
final class RetryAfter {
    static final Duration MAX_DELAY = Duration.ofMinutes(5);

    private static final Pattern SECONDS = Pattern.compile("\\d+(\\.\\d+)?");

    /** HTTP's date format, and its two obsolete ones. */
    private static final List<DateTimeFormatter> DATE_FORMATS = List.of(
            DateTimeFormatter.RFC_1123_DATE_TIME,
            DateTimeFormatter.ofPattern("EEEE, dd-MMM-yy HH:mm:ss 'GMT'", Locale.US)
                    .withZone(ZoneOffset.UTC),
            DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss yyyy", Locale.US).withZone(ZoneOffset.UTC));

    private RetryAfter() {}

    /** At most {@link #MAX_DELAY}. It is zero if the header is missing, malformed or in the past. */
    static Duration delay(HttpHeaders headers, Instant now) {
        String value = headers.firstValue("Retry-After").orElse("").strip();
        if (SECONDS.matcher(value).matches()) {
            return bounded(Duration.ofMillis((long) Math.ceil(Double.parseDouble(value) * 1_000)));
        }
        // The date is by the receiver's clock, which may differ from ours.
        Instant receiversNow =
                headers.firstValue("Date").flatMap(RetryAfter::parseDate).orElse(now);
        return parseDate(value)
                .map(date -> bounded(Duration.between(receiversNow, date)))
                .orElse(Duration.ZERO);
    }

    private static Duration bounded(Duration delay) {
        if (delay.isNegative()) {
            return Duration.ZERO;
        }
        return delay.compareTo(MAX_DELAY) > 0 ? MAX_DELAY : delay;
    }

    private static Optional<Instant> parseDate(String text) {
        for (DateTimeFormatter format : DATE_FORMATS) {
            try {
                return Optional.of(format.parse(text, Instant::from));
            } catch (DateTimeParseException otherFormat) {
                // Try the next format.
            }
        }
        return Optional.empty();
    }
}

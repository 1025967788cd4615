package dev.telltale.internal.metrics.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetryAfterTest {
    private static final Instant NOW = Instant.parse("2026-03-01T09:30:00Z");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7                               | 7000
            0.5                             | 500
            Sun, 01 Mar 2026 09:30:42 GMT   | 42000
            Sunday, 01-Mar-26 09:30:42 GMT  | 42000
            Sun Mar  1 09:30:42 2026        | 42000
            86400                           | 300000
            99999999999999999999999999      | 300000
            Fri, 31 Dec 9999 23:59:59 GMT   | 300000
            Sun, 01 Mar 2026 09:29:00 GMT   | 0
            -5                              | 0
            soon                            | 0
            """)
    void secondsAndDatesGiveABoundedDelay(String header, long millis) {
        assertThat(delay(Map.of("Retry-After", List.of(header)))).hasMillis(millis);
    }

    @Test
    void aDateIsReadByTheReceiversClock() {
        assertThat(delay(Map.of(
                        "Date", List.of("Sun, 01 Mar 2026 08:00:00 GMT"),
                        "Retry-After", List.of("Sun, 01 Mar 2026 08:00:09 GMT"))))
                .hasSeconds(9);
    }

    private static Duration delay(Map<String, List<String>> headers) {
        return RetryAfter.delay(HttpHeaders.of(headers, (name, value) -> true), NOW);
    }
}

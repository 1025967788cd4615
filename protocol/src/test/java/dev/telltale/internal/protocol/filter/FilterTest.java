package dev.telltale.internal.protocol.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterTest {
    private static final Map<String, Object> FIELDS = Map.of(
            "duration",
            12_000_000L,
            "table",
            "orders",
            "sql",
            "select * from a JOIN b",
            "status",
            500L,
            "code",
            "404",
            "ok",
            false,
            "http.method",
            "GET",
            "big",
            9_007_199_254_740_993L,
            "args",
            Map.of("cart", Map.of("items", List.of("tea", 3L))));

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            duration > 10ms and (table = orders or sql ~ "join") and not status = 200 | true
            duration>=12ms AND duration<=0.012s | true
            duration = 12 ms and status = 500   | true
            duration > 12ms                     | false
            table = users or status = 500 and ok = true | false
            not table = users and ok == false   | true
            sql ~ 'a join' and sql !~ delete    | true
            table = \u201corders\u201d          | true
            status = 500.0 and status = "500"   | true
            code >= 400                         | true
            table > 5 or table < 5              | false
            missing != 1 or missing < 1         | false
            missing = null and table != null    | true
            http.method = GET                   | true
            args.cart.items.1 = 3               | true
            args.cart.items = tea               | true
            args ~ TEA                          | true
            args.cart.items.9 = 3               | false
            big = 9007199254740992              | false
            """)
    void filtersMeanWhatTheySay(String text, boolean expected) {
        assertThat(Filter.parse(text).test(FIELDS::get)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            duration >          | 10 | Expected a value
            duration 10ms       | 9  | Expected one of
            duration > 10mins   | 11 | not a number or a duration
            duration > 1,5      | 11 | not a number or a duration
            (a = 1              | 0  | never closed
            a = 1)              | 5  | has no (
            a = "x              | 4  | quote is never closed
            a = 1 && b = 2      | 6  | Expected "and" or "or"
            a = 1 and           | 9  | Expected a field name
            """)
    void errorsPointAtTheirCause(String text, int position, String message) {
        FilterException error = catchThrowableOfType(FilterException.class, () -> Filter.parse(text));
        assertThat(error).hasMessageContaining(message);
        assertThat(error.position()).isEqualTo(position);
    }

    @Test
    void statusIsACodeOrAnOutcomeByWhatItIsComparedWith() {
        Filter.Subject request = Map.of("status", 500L, Filter.OUTCOME, "error")::get;
        Filter.Subject payment = Map.of("status", "declined", Filter.OUTCOME, "ok")::get;

        assertThat(Filter.parse("status = error and status = 500 and status != ok")
                        .test(request))
                .isTrue();
        assertThat(Filter.parse("status = ok or status != error or status < 500")
                        .test(request))
                .isFalse();
        assertThat(Filter.parse("status = declined and status != ok").test(payment))
                .isTrue();
    }

    @Test
    void filtersPastTheLimitsAreRefused() {
        assertThatThrownBy(() -> Filter.parse("(".repeat(1_000) + "a = 1")).hasMessageContaining("nest at most 32");
        assertThatThrownBy(() -> Filter.parse("a = " + "x".repeat(5_000))).hasMessageContaining("at most 4096");
    }
}

package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.HandlerInfo;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class MetricTest extends Fixture {
    record Login(String user, String password) {
        @Override
        public String toString() {
            throw new AssertionError("called");
        }
    }

    @Test
    void aSpansPrefixStandsForItsStopWhetherTheSpanIsDeclaredBeforeOrAfter() throws IOException {
        SpanType early = Telltale.span("m.early");
        Metric.summary("m.early", "duration").register();
        Metrics.load("test", new ByteArrayInputStream("""
                m.late.type=counter
                m.late.duration.type=sum
                m.late.duration.unit=ms
                """.getBytes(StandardCharsets.UTF_8)));

        for (SpanType span : List.of(early, Telltale.span("m.late"))) {
            span.record(Duration.ofMillis(12));
            span.start().fail(new IllegalStateException());
        }

        assertThat(only("m.early.duration").count()).isEqualTo(1);
        assertThat(Prometheus.scrape()).contains("m_early_duration_seconds_sum 0.012\n");
        assertThat(only("m.late").value()).isEqualTo(1);
        assertThat(only("m.late.duration").value()).isEqualTo(12);
    }

    @Test
    void anEventWithTheNameOfASpanIsMeasuredAloneEvenIfTheSpanCameFirst() {
        Metric.counter("m.both").register();
        SpanType span = Telltale.span("m.both");

        span.record(Duration.ZERO);
        emit("m.both", 1);
        span.record(Duration.ZERO);

        assertThat(only("m.both").value()).isEqualTo(1);
    }

    @Test
    void eachTypeMakesItsOwnFigureOfTheSameEvents() {
        Metric.counter("m.a").register();
        Metric.sum("m.a", "n").named("sum").register();
        Metric.lastValue("m.a", "n").named("last").register();
        Metric.summary("m.a", "n").named("summary").register();
        List.of(7, 1, 2.5).forEach(n -> emit("m.a", n));

        assertThat(only("m.a").value()).isEqualTo(3);
        assertThat(only("sum").value()).isEqualTo(10.5);
        assertThat(only("last").value()).isEqualTo(2.5);
        assertThat(only("summary").value()).isBetween(2.475, 2.525);
        assertThat(only("summary").quantile(0)).isEqualTo(1);
        assertThat(only("summary").quantile(1)).isEqualTo(7);
        assertThat(Telltale.handlers("m.a"))
                .extracting(HandlerInfo::id, HandlerInfo::calls)
                .contains(tuple("metric:sum", 3L));
    }

    @Test
    void unusableMeasurementIsSkippedAndTheMetricGoesOn() {
        Metric.summary("m.a", "n").register();
        Metric.sum("m.a", "twice")
                .measuredBy(event -> 2 * event.measurement("n").doubleValue())
                .register();
        Telltale.event("m.a").emit();
        Telltale.execute("m.a", Collections.singletonMap("n", null), Map.of("n", "12"));
        emit("m.a", Double.NaN);
        emit("m.a", Double.POSITIVE_INFINITY);
        assertThat(only("m.a.n").value()).isNaN();
        emit("m.a", 4);

        assertThat(Metrics.read())
                .extracting(Reading::count, Reading::sum)
                .containsExactly(tuple(1L, 4.0), tuple(1L, 8.0));
    }

    @Test
    void twoCountersOnOneEventBothMove() {
        Metric.counter("m.a").named("first").register();
        Metric.counter("m.a").named("second").register();
        Telltale.event("m.a").emit();

        assertThat(Metrics.read()).extracting(Reading::value).containsExactly(1.0, 1.0);
    }

    @Test
    void duplicateNameIsRefusedAndLeavesNoPartOfASpanBehind() {
        Metric.counter("m.a").named("m.s.errors").register();

        assertThatIllegalArgumentException()
                .isThrownBy(Metric.span("m.s")::register)
                .withMessageContaining("\"m.s.errors\" exists");
        assertThatIllegalArgumentException()
                .isThrownBy(Metric.counter("m.b").named("m_s.errors")::register)
                .withMessageContaining("both be reported as m_s_errors_total");
        assertThat(Telltale.handlers("")).extracting(HandlerInfo::id).containsExactly("metric:m.s.errors");
        assertThat(Metrics.read()).hasSize(1);
    }

    @Test
    void filtersRunBeforeTags() {
        List<Object> tagged = new ArrayList<>();
        Metric.counter("m.a")
                .tag("size", event -> tagged.add(event.measurement("n")))
                .keep(event -> event.measurement("n").intValue() > 1)
                .drop(event -> "skip".equals(event.metadata("note")))
                .where("n < 9")
                .register();
        emit("m.a", 1);
        emit("m.a", 2, Map.of("note", "skip"));
        emit("m.a", 3);
        emit("m.a", 9);

        assertThat(tagged).containsExactly(3);
        assertThat(only("m.a").count()).isEqualTo(1);
    }

    @Test
    void tagValuesAreMaskedBoundedTextMadeWithoutApplicationCode() {
        Metric.counter("m.*")
                .tags("event", "unit", "status", "apiToken", "login", "long", "absent")
                .register();
        emit(
                "m.a",
                1,
                Map.of(
                        "unit",
                        TimeUnit.DAYS,
                        "status",
                        200,
                        "apiToken",
                        "t0p",
                        "login",
                        new Login("ann", "t0p"),
                        "long",
                        "x".repeat(130)));

        assertThat(only("m.*").tags().values())
                .containsExactly(
                        "m.a",
                        "DAYS",
                        "200",
                        "<masked>",
                        "{\"@class\":\"Login\",\"user\":\"ann\",\"password\":\"<masked>\"}",
                        "x".repeat(128) + "<2 more>"
                                + HexFormat.of().toHexDigits("x".repeat(130).hashCode()),
                        "");
    }

    @Test
    void valuesWithTheSameTextShareASeries() {
        Metric.counter("m.a").tags("status").register();
        List.of(200, 200L, "200").forEach(status -> emit("m.a", 1, Map.of("status", status)));

        assertThat(only("m.a").count()).isEqualTo(3);
    }

    @Test
    void tagSetsPastTheCapShareAnOverflowSeries() {
        Metric.counter("m.a").tags("user", "shop").maxSeries(2).register();
        for (int user : new int[] {1, 2, 3, 4, 5, 1}) {
            emit("m.a", 1, Map.of("user", user, "shop", "s"));
        }

        assertThat(series("m.a"))
                .extracting(reading -> List.copyOf(reading.tags().values()), Reading::count)
                .containsExactly(
                        tuple(List.of("<overflow>", "<overflow>"), 3L),
                        tuple(List.of("1", "s"), 2L),
                        tuple(List.of("2", "s"), 1L));
    }

    @Test
    void spanShorthandCoversBothEndingsAndIsRemovedAsOne() {
        Metric.span("m.query").unit(Unit.NANOSECONDS, Unit.MILLISECONDS).register();
        Telltale.span("m.query").record(Duration.ofMillis(250));
        assertThat(only("m.query.duration").value()).isEqualTo(250);
        Telltale.span("m.query").start().fail(new IllegalStateException());

        assertThat(Metrics.read())
                .extracting(Reading::name, Reading::count)
                .containsExactly(
                        tuple("m.query.count", 2L), tuple("m.query.duration", 2L), tuple("m.query.errors", 1L));
        assertThat(Metrics.remove("m.query")).isTrue();
        assertThat(Metrics.read()).isEmpty();
        assertThat(Telltale.span("m.query").enabled()).isFalse();
        assertThat(Metrics.remove("m.query")).isFalse();
    }

    @Test
    void badSettingsAreRefusedWithTheirCause() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Metric.sum("m", "n").unit(Unit.BYTES, Unit.SECONDS))
                .withMessageContaining("B cannot be converted to s");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Metric.counter("m").measuredBy(event -> 1))
                .withMessageContaining("use a sum");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Metric.distribution("m", "n").buckets(2, 2))
                .withMessageContaining("rising");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Metric.summary("m", "n").buckets(1))
                .withMessageContaining("Only a distribution");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Metric.summary("m", "n").relativeError(0))
                .withMessageContaining("0.01");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Metric.counter("m").tags("userId", "user.id"))
                .withMessageContaining("Keep one");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Metric.counter("m").named("a\nb"))
                .withMessageContaining("control characters");
        assertThatIllegalArgumentException()
                .isThrownBy(Metric.counter("m..a")::register)
                .withMessageContaining("empty segment");
        assertThat(Metrics.read()).isEmpty();
    }
}

package dev.telltale.internal.weaver.annotation;

import static dev.telltale.internal.weaver.annotation.Woven.capture;
import static dev.telltale.internal.weaver.annotation.Woven.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

import dev.telltale.Event;
import dev.telltale.Telltale;
import dev.telltale.Traced;
import dev.telltale.Traced.Keep;
import dev.telltale.internal.testing.Child;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Woven.class)
class TracedFunctionsTest {
    private record LastDigits() implements UnaryOperator<Map<String, Object>> {
        @Override
        public Map<String, Object> apply(Map<String, Object> arguments) {
            return Map.of("card", ((String) arguments.get("card")).substring(4), "pin", arguments.get("pin"));
        }
    }

    private record Length() implements Function<String, Integer> {
        @Override
        public Integer apply(String text) {
            return text.length();
        }
    }

    private record NoPin() implements UnaryOperator<Map<String, Object>> {
        @Override
        public Map<String, Object> apply(Map<String, Object> metadata) {
            metadata.remove("pin");
            metadata.put("keys", metadata.size());
            return metadata;
        }
    }

    @Traced(value = "f.pay", mapArguments = LastDigits.class, mapResult = Length.class, mapMetadata = NoPin.class)
    static String pay(String card, int pin) {
        return "paid";
    }

    @Test
    void functionsReshapeArgumentsResultAndThenEverything() {
        List<Event> events = capture("f.pay.**");

        assertThat(pay("11112222", 1234)).isEqualTo("paid");

        assertThat(events.get(0).metadata()).isEqualTo(Map.of("card", "2222", "keys", 1));
        assertThat(events.get(1).metadata()).isEqualTo(Map.of("card", "2222", "result", 4, "keys", 2));
    }

    @Test
    void functionThatThrowsHarmsNoCallerAndLetsNoValueOut() {
        List<Event> events = capture("f.pay.start");

        assertThat(pay("1", 1234)).isEqualTo("paid");

        assertThat(events.get(0).metadata())
                .containsOnly(
                        entry("arguments", "<threw java.lang.StringIndexOutOfBoundsException>"), entry("keys", 1));
    }

    private record Again() implements Function<Integer, Integer> {
        @Override
        public Integer apply(Integer result) {
            return next(result);
        }
    }

    @Traced(value = "f.next", oneShot = true, mapResult = Again.class)
    static int next(int number) {
        return number + 1;
    }

    @Test
    void functionMayCallTheMethodThatItServes() {
        List<Event> events = capture("f.next");

        assertThat(next(1)).isEqualTo(2);

        assertThat(events).singleElement().returns(3, event -> event.metadata("result"));
    }

    private record Negative() implements Predicate<Long> {
        @Override
        public boolean test(Long result) {
            return result < 0;
        }
    }

    @Traced(value = "f.divide", when = Negative.class)
    static long divide(long by) {
        return 10 / by;
    }

    @Test
    void conditionKeepsOnlyPassingResultsAndFailures() {
        List<Event> events = capture("f.divide.**");

        divide(5);
        assertThat(events).isEmpty();
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
        divide(-5);
        assertThatThrownBy(() -> divide(0)).isInstanceOf(ArithmeticException.class);

        assertThat(names(events))
                .containsExactly("f.divide.start", "f.divide.stop", "f.divide.start", "f.divide.exception");
        assertThat(events.get(1).metadata()).containsExactly(entry("by", -5L));
    }

    @Traced(value = "f.first.a", oneShot = true, throttle = "shared", throttleMillis = 86_400_000)
    static void firstA(int number) {}

    @Traced(value = "f.first.b", throttle = "shared", throttleMillis = 86_400_000)
    static void firstB(int number) {}

    @Test
    void methodsOfOneGroupShareAnInterval() {
        List<Event> events = capture("f.first.**");

        firstA(1);
        firstB(2);
        firstA(3);

        assertThat(events).singleElement().returns(1, event -> event.metadata("number"));
    }

    @Traced(value = "f.last", throttle = "last", throttleMillis = 50, keep = Keep.LAST)
    static void last(int number) {}

    @Test
    void everyThrottledCallIsEmittedOrCountedAndTheLastIsKept() {
        List<Event> events = capture("f.last.stop", "telltale.throttled");

        for (int number = 1; number <= 1_000; number++) {
            last(number);
        }

        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
        await().atMost(Child.PATIENCE)
                .until(() -> events.stream()
                                .mapToLong(event -> event.measurements()
                                        .getOrDefault("held_back", 1)
                                        .longValue())
                                .sum()
                        == 1_000);
        assertThat(events).anyMatch(event -> Integer.valueOf(1_000).equals(event.metadata("number")));
        assertThat(events).anyMatch(event -> "last".equals(event.metadata("group")));
    }
}

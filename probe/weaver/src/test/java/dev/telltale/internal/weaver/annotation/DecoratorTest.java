package dev.telltale.internal.weaver.annotation;

import static dev.telltale.internal.weaver.annotation.Woven.capture;
import static dev.telltale.internal.weaver.annotation.Woven.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.Advice;
import dev.telltale.Decorator;
import dev.telltale.Event;
import dev.telltale.Traced;
import java.io.IOException;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Woven.class)
@SuppressWarnings("try")
class DecoratorTest {
    @Decorator(WrapAdvice.class)
    @Repeatable(Wraps.class)
    @Retention(RetentionPolicy.RUNTIME)
    @interface Wrap {
        String value();
    }

    @Retention(RetentionPolicy.RUNTIME)
    @interface Wraps {
        Wrap[] value();
    }

    private static final class WrapAdvice implements Advice<Wrap> {
        @Override
        public Object around(Call<Wrap> call) throws Throwable {
            return call.annotation().value() + "(" + call.proceed() + ")";
        }
    }

    @Decorator(TwiceAdvice.class)
    @Retention(RetentionPolicy.RUNTIME)
    @interface Twice {}

    private static final class TwiceAdvice implements Advice<Twice> {
        @Override
        public Object around(Call<Twice> call) throws Throwable {
            return call.proceed() + "+" + call.proceed();
        }
    }

    @Wrap("a")
    @Wrap("b")
    @Twice
    private static String stacked() {
        return "x";
    }

    @Test
    void topmostIsOutermost() {
        assertThat(stacked()).isEqualTo("a(b(x+x))");
    }

    @Wrap("class")
    interface Covered {
        default String plain() {
            return "x";
        }

        @Twice
        static String own() {
            return "x";
        }

        @Wrap("method")
        default String replaced() {
            return "x";
        }
    }

    @Test
    void decoratorOnAClassGoesOutsideEachMethodsOwn() {
        Covered covered = new Covered() {};

        assertThat(List.of(covered.plain(), Covered.own(), covered.replaced()))
                .containsExactly("class(x)", "class(x+x)", "method(x)");
    }

    @Traced("d.outside")
    @Twice
    static String outside() {
        return "x";
    }

    @Twice
    @Traced(value = "d.inside", locals = "text")
    static String inside() {
        String text = "x";
        return text;
    }

    @Test
    void tracedTakesItsPlaceAmongDecorators() {
        List<Event> events = capture("d.*.stop");

        outside();
        inside();

        assertThat(names(events)).containsExactly("d.outside.stop", "d.inside.stop", "d.inside.stop");
        assertThat(events.get(1).metadata("text")).isEqualTo("x");
    }

    @Twice
    long sum(long first, double second, int... rest) throws IOException {
        if (first < 0) {
            throw new IOException("negative");
        }
        return first + (long) second + Arrays.stream(rest).sum();
    }

    @Test
    void adviceSeesTheWholeCall() throws IOException {
        List<Advice.Call<Twice>> calls = new ArrayList<>();
        try (var skipping = Advice.replace(Twice.class, call -> calls.add(call) ? 9L : 0L)) {
            assertThat(sum(-1, 2)).isEqualTo(9);
        }

        Advice.Call<Twice> call = calls.get(0);
        assertThat(call.method().getDeclaringClass()).isEqualTo(DecoratorTest.class);
        assertThat(call.method().getName()).isEqualTo("sum");
        assertThat(call.target()).isSameAs(this);
        assertThat(call.parameterNames()).containsExactly("first", "second", "rest");
        assertThat(call.arguments()).startsWith(-1L, 2.0);
        assertThat(call.argument("second")).isEqualTo(2.0);
        assertThatThrownBy(() -> call.argument("third")).hasMessageContaining("[first, second, rest]");
    }

    @Test
    void adviceMayProceedWithOtherArguments() throws IOException {
        try (var other = Advice.replace(Twice.class, call -> call.proceedWith(10L, 20.0, call.argument("rest")))) {
            assertThat(sum(1, 2, 3, 4)).isEqualTo(37);
        }
    }

    @Test
    void checkedExceptionPassesThroughAsItIs() {
        assertThatThrownBy(() -> sum(-1, 0))
                .isExactlyInstanceOf(IOException.class)
                .hasMessage("negative");
    }

    @Test
    void wrongResultsAndArgumentsAreNamed() {
        assertThatThrownBy(() -> sum(1, 2)).hasMessageContainingAll("@Twice returned java.lang.String", "returns long");
        try (var wrong = Advice.replace(Twice.class, call -> call.proceedWith(null, 1.0, null))) {
            assertThatThrownBy(() -> sum(1, 2)).hasMessageContainingAll("parameter first", "is long", "given null");
        }
        try (var few = Advice.replace(Twice.class, call -> call.proceedWith(1L))) {
            assertThatThrownBy(() -> sum(1, 2)).hasMessageContaining("takes 3 arguments");
        }
    }

    @Test
    void bypassLastsUntilItIsClosed() {
        try (var bypass = Advice.bypass(Wrap.class)) {
            assertThat(stacked()).isEqualTo("x+x");
        }
        assertThat(stacked()).isEqualTo("a(b(x+x))");
        assertThatThrownBy(() -> Advice.bypass(Test.class)).hasMessageContaining("is not a decorator");
    }

    @Decorator(BrokenAdvice.class)
    @Retention(RetentionPolicy.RUNTIME)
    @interface Guarded {}

    static final class BrokenAdvice implements Advice<Guarded> {
        BrokenAdvice() {
            throw new IllegalArgumentException("no policy");
        }

        @Override
        public Object around(Call<Guarded> call) throws Throwable {
            return call.proceed();
        }
    }

    @Guarded
    static void guarded(List<String> log) {
        log.add("ran");
    }

    @Test
    void bodyDoesNotRunWithoutItsAdvice() {
        List<String> log = new ArrayList<>();

        assertThatThrownBy(() -> guarded(log)).hasRootCauseMessage("no policy");
        assertThat(log).isEmpty();

        try (var bypass = Advice.bypass(Guarded.class)) {
            guarded(log);
        }
        assertThat(log).containsExactly("ran");
    }
}

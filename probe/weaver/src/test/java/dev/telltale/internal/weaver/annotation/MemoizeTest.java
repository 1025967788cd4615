package dev.telltale.internal.weaver.annotation;

import static dev.telltale.internal.weaver.annotation.Woven.capture;
import static dev.telltale.internal.weaver.annotation.Woven.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.Advice;
import dev.telltale.Event;
import dev.telltale.Memoize;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Woven.class)
class MemoizeTest {
    private static final BigInteger FIBONACCI_150 = new BigInteger("9969216677189303386214405760200");
    private static final AtomicInteger RUNS = new AtomicInteger();

    @Memoize("m.fib")
    static BigInteger fibonacci(int n) {
        RUNS.incrementAndGet();
        return n < 2 ? BigInteger.valueOf(n) : fibonacci(n - 1).add(fibonacci(n - 2));
    }

    @Test
    void recursionComputesEachResultOnceAndEmitsHitsAndMisses() {
        List<Event> events = capture("m.fib.*");

        assertThat(fibonacci(150)).isEqualTo(FIBONACCI_150);

        assertThat(names(events)).filteredOn("m.fib.miss"::equals).hasSize(151);
        assertThat(names(events)).filteredOn("m.fib.hit"::equals).hasSize(148);
        assertThat(events.get(0).metadata())
                .isEqualTo(Map.of("method", getClass().getName() + ".fibonacci", "arguments", Map.of("n", 150)));
    }

    @Test
    void threadsShareOneComputation() throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(8);
        Callable<BigInteger> task = () -> fibonacci(150);
        try {
            for (Future<BigInteger> result : pool.invokeAll(List.of(task, task, task, task, task, task, task, task))) {
                assertThat(result.get()).isEqualTo(FIBONACCI_150);
            }
        } finally {
            pool.shutdown();
        }
        assertThat(RUNS).hasValue(151);
    }

    private record BaseCases() implements Supplier<Map<Integer, BigInteger>> {
        @Override
        public Map<Integer, BigInteger> get() {
            return Map.of(0, BigInteger.ZERO, 1, BigInteger.ONE);
        }
    }

    @Memoize(seed = BaseCases.class, maxSize = 3)
    @SuppressWarnings("InfiniteRecursion") // The seeds end it.
    BigInteger seeded(int n) {
        return seeded(n - 2).add(seeded(n - 1));
    }

    @Memoize(seed = BaseCases.class)
    static BigInteger wronglySeeded(long n) {
        return BigInteger.TEN;
    }

    @Test
    void seedsServeAsBaseCasesAndAreNeverEvicted() {
        assertThat(seeded(150)).isEqualTo(FIBONACCI_150);
        assertThat(seeded(10)).isEqualTo(55);
    }

    @Test
    void seedThatCouldNeverMatchIsAnError() {
        assertThatThrownBy(() -> wronglySeeded(1)).hasMessageContainingAll("BaseCases", "is long", "java.lang.Integer");
    }

    @Memoize(maxSize = 2)
    String small(int... numbers) {
        RUNS.incrementAndGet();
        return numbers == null ? null : Arrays.toString(numbers);
    }

    @Test
    void leastRecentlyUsedGoesFirst() {
        List.of(1, 2, 1, 3, 1).forEach(this::small);
        assertThat(RUNS).hasValue(3);
        small(2);
        assertThat(RUNS).hasValue(4);
    }

    @Test
    void objectsDoNotShareResultsAndNullIsRemembered() {
        assertThat(small((int[]) null)).isNull();
        assertThat(small((int[]) null)).isNull();
        assertThat(RUNS).hasValue(1);
        new MemoizeTest().small((int[]) null);
        assertThat(RUNS).hasValue(2);
    }

    @Test
    void reusedArrayDoesNotChangeAKey() {
        int[] buffer = {0, 31};
        small(buffer);
        buffer[0] = 1;
        buffer[1] = 0;

        assertThat(small(buffer)).as("an array with the same hash").isEqualTo("[1, 0]");
    }

    @Memoize
    static CompletableFuture<Integer> flaky() {
        return switch (RUNS.incrementAndGet()) {
            case 1 -> throw new IllegalStateException();
            case 2 -> CompletableFuture.failedFuture(new IllegalStateException());
            default -> CompletableFuture.completedFuture(RUNS.get());
        };
    }

    @Test
    void failuresAreNotRemembered() {
        assertThatThrownBy(MemoizeTest::flaky).isInstanceOf(IllegalStateException.class);
        assertThat(flaky()).isCompletedExceptionally();
        assertThat(flaky()).isCompletedWithValue(3);
        assertThat(flaky()).isCompletedWithValue(3);
    }

    @Memoize
    static int sum(Object numbers) {
        RUNS.incrementAndGet();
        Object list = numbers instanceof Map<?, ?> map
                ? map.get("k")
                : numbers instanceof Object[] array ? array[0] : numbers;
        return ((List<?>) list).stream().mapToInt(Integer.class::cast).sum();
    }

    @Test
    void changingACollectionAfterTheCallDoesNotChangeItsKey() {
        // These two lists have the same hash code.
        List<Integer> list = new ArrayList<>(List.of(0, 31));
        List<Object> arguments = List.of(list, Map.of("k", list), new Object[] {list});
        assertThat(arguments.stream().map(MemoizeTest::sum)).containsOnly(31);
        Collections.copy(list, List.of(1, 0));

        assertThat(arguments.stream().map(MemoizeTest::sum)).containsOnly(1);
        assertThat(sum(List.of(0, 31))).isEqualTo(31);
        assertThat(RUNS).hasValue(6);
    }

    @Memoize
    long stackDepth(int levels) {
        return levels > 0
                ? stackDepth(levels - 1)
                : StackWalker.getInstance(StackWalker.Option.SHOW_HIDDEN_FRAMES).walk(Stream::count);
    }

    @Test
    void recursionUsesOneStackFrameForEachLevel() {
        assertThat(new MemoizeTest().stackDepth(500) - stackDepth(0)).isEqualTo(500);
    }

    @Test
    void cacheCanBeBypassedAndReplaced() {
        try (Advice.Replacement bypass = Advice.bypass(Memoize.class)) {
            assertThat(fibonacci(4)).isEqualTo(3);
        }
        assertThat(RUNS).hasValue(9);
        try (Advice.Replacement fake = Advice.replace(Memoize.class, call -> BigInteger.TEN)) {
            assertThat(fibonacci(4)).isEqualTo(10);
        }
    }
}

package dev.telltale.internal.weaver.annotation;

import static dev.telltale.internal.weaver.annotation.Woven.capture;
import static dev.telltale.internal.weaver.annotation.Woven.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.entry;

import com.sun.management.ThreadMXBean;
import dev.telltale.Event;
import dev.telltale.Telltale;
import dev.telltale.Traced;
import dev.telltale.internal.traced.LevelThreshold;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Woven.class)
class TracedTest {
    static final class HTTPCartService {
        @Traced
        int addItem(String sku, long count) {
            return price(sku.length()) * (int) count;
        }

        @Traced(service = "prices")
        private static int price(int length) {
            return length * 10;
        }
    }

    @Test
    void privateStaticAndSelfCalledMethodsNestUnderInferredNames() {
        List<Event> events = capture("http_cart_service.**", "prices.**");

        assertThat(new HTTPCartService().addItem("tea", 2)).isEqualTo(60);

        assertThat(names(events))
                .containsExactly(
                        "http_cart_service.add_item.start",
                        "prices.price.start",
                        "prices.price.stop",
                        "http_cart_service.add_item.stop");
        assertThat(events.get(1).parentId()).isEqualTo(events.get(0).spanId());
        assertThat(events.get(3).metadata()).containsExactly(entry("sku", "tea"), entry("count", 2L));
    }

    @Traced(value = "whole", arguments = "id", oneShot = true)
    record Whole(int size) implements Supplier<String> {
        @Override
        public String get() {
            return find(size(), "x") + quiet() + this;
        }

        @Traced(result = true)
        String find(int id, String other) {
            return other + id;
        }

        @Traced(enabled = false)
        String quiet() {
            return "";
        }
    }

    @Test
    void classAnnotationCoversItsOwnMethodsOnceAndMethodsOverrideIt() {
        List<Event> events = capture("whole.**");
        Supplier<String> throughBridge = new Whole(7);

        assertThat(throughBridge.get()).startsWith("x7");

        assertThat(names(events)).containsExactly("whole.find", "whole.get");
        assertThat(events.get(0).metadata()).containsExactly(entry("id", 7), entry("result", "x7"));
        assertThat(events.get(0).measurements()).containsOnlyKeys("duration");
        assertThat(events.get(0).measurement("duration").longValue())
                .isBetween(0L, events.get(1).measurement("duration").longValue());
    }

    @Traced(
            value = "t.locals",
            arguments = {},
            locals = {"total", "mean", "odd", "limit"},
            result = true)
    static double mean(int limit, double... values) {
        long total = 0;
        for (double value : values) {
            total += (long) value;
            limit--;
            if (limit < 0) {
                boolean odd = total % 2 == 1;
                return odd ? -1 : -2;
            }
        }
        double mean = (double) total / values.length;
        return mean;
    }

    @Test
    void localsAreTakenAsTheyStandAtEachReturn() {
        List<Event> events = capture("t.locals.stop");

        assertThat(mean(5, 1, 2)).isEqualTo(1.5);
        assertThat(mean(0, 3, 4)).isEqualTo(-1);

        assertThat(events.get(0).metadata()).isEqualTo(Map.of("total", 3L, "mean", 1.5, "limit", 3, "result", 1.5));
        assertThat(events.get(1).metadata()).isEqualTo(Map.of("total", 3L, "odd", true, "limit", -1, "result", -1.0));
    }

    @Traced(value = "t.primitives", result = true)
    static char primitives(boolean z, byte b, short s, float f, char c) {
        return c;
    }

    @Test
    void primitivesKeepTheirTypes() {
        List<Event> events = capture("t.primitives.stop");

        primitives(true, (byte) 1, (short) 2, 3f, 'c');

        assertThat(events.get(0).metadata())
                .isEqualTo(Map.of("z", true, "b", (byte) 1, "s", (short) 2, "f", 3f, "c", 'c', "result", 'c'));
    }

    interface Located {
        @Traced(value = "t.where", thread = true, location = true)
        default int where() {
            return new Throwable().getStackTrace()[0].getLineNumber();
        }
    }

    @Test
    void threadAndLocationAreAddedOnRequest() {
        List<Event> events = capture("t.where.start");

        int line = new Located() {}.where();

        assertThat(events.get(0).metadata())
                .containsExactly(
                        entry("thread", Thread.currentThread().getName()),
                        entry("location", Located.class.getName() + ".where(TracedTest.java:" + line + ")"));
    }

    @Traced("t.fail")
    static synchronized void fail(IOException[] thrown) throws IOException {
        thrown[0] = new IOException("disk full");
        throw thrown[0];
    }

    @Test
    void exceptionAndStackTraceAreUnchanged() {
        List<Event> events = capture("t.fail.**");
        IOException[] thrown = new IOException[1];

        Throwable caught = catchThrowable(() -> fail(thrown));

        assertThat(caught).isSameAs(thrown[0]);
        assertThat(caught.getStackTrace()[0].getMethodName()).isEqualTo("fail");
        assertThat(caught.getStackTrace()[1].getMethodName()).startsWith("lambda$");
        assertThat(names(events)).containsExactly("t.fail.start", "t.fail.exception");
        assertThat(events.get(1).error()).isSameAs(caught);
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
    }

    @Traced(
            value = "t.async",
            arguments = {},
            result = true)
    static CompletionStage<String> later(CompletionStage<String> stage) {
        return stage;
    }

    @Traced(
            value = "t.async.once",
            arguments = {},
            oneShot = true)
    static Object laterOnce(CompletionStage<String> stage) {
        return stage;
    }

    @Test
    void returnedStageEndsTheSpanWithItsValue() {
        List<Event> events = capture("t.async.**");
        CompletableFuture<String> future = new CompletableFuture<>();

        assertThat(later(future)).isSameAs(future);

        assertThat(names(events)).containsExactly("t.async.start");
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
        future.complete("done");
        assertThat(events.get(1).metadata()).containsExactly(entry("result", "done"));
    }

    @Test
    void failedStageEndsTheSpanWithTheCauseAndEmitsNoOneShot() {
        List<Event> events = capture("t.async.**");
        CompletableFuture<String> future = new CompletableFuture<>();
        IOException cause = new IOException();
        later(future.thenApply(String::strip));
        laterOnce(future);

        future.completeExceptionally(cause);

        assertThat(names(events)).containsExactly("t.async.start", "t.async.exception");
        assertThat(events.get(1).error()).isSameAs(cause);
    }

    @Test
    void lateOneShotStaysInsideTheSpanOfItsCaller() {
        List<Event> events = capture("t.async.once", "t.caller.stop");
        CompletableFuture<String> future = new CompletableFuture<>();
        Telltale.span("t.caller").run(span -> laterOnce(future));

        future.complete("done");

        assertThat(events.get(1).spanId()).isEqualTo(events.get(0).spanId());
    }

    @Traced(value = "t.debug", level = Level.DEBUG, oneShot = true)
    static void debug() {}

    @Test
    void methodIsOffWhileItsLevelIsBelowTheThreshold() {
        List<Event> events = capture("t.debug");
        try {
            LevelThreshold.set("info");
            debug();
            assertThat(events).isEmpty();
            LevelThreshold.set("debug");
            debug();
            assertThat(events).hasSize(1);
        } finally {
            LevelThreshold.set("all");
        }
    }

    @Traced(value = "t.off", result = true, locals = "twice")
    static long off(long number) {
        long twice = number * 2;
        return twice + 1;
    }

    @Test
    void offAllocatesNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long sum = off(0);
        long before = threads.getCurrentThreadAllocatedBytes();

        for (int i = 0; i < 1_000_000; i++) {
            sum += off(i);
        }

        // The JVM's own linking takes some; one box a call would take 16 MB.
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(500_000);
        assertThat(sum).isEqualTo(1_000_000_000_001L);
    }
}

package dev.telltale;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class PropagationTest {
    private static final SpanType PARENT = Telltale.span("carried.parent");
    private static final SpanType CHILD = Telltale.span("carried.child");
    private static final String TRACE = "0123456789abcdef00112233445566ff";

    @RegisterExtension
    final Captured captured = new Captured("carried.*.stop");

    private final ScheduledExecutorService plain = Executors.newSingleThreadScheduledExecutor();
    private final ScheduledExecutorService pool = Telltale.propagating(plain);

    @AfterEach
    void stopPool() {
        pool.shutdownNow();
    }

    @Test
    void everyWayOfSubmittingKeepsTheParentAndLeavesTheWorkerClean() throws Exception {
        Callable<Integer> task = PropagationTest::child;
        PARENT.run(span -> {
            pool.execute(PropagationTest::child);
            pool.submit(task).get();
            pool.invokeAll(List.of(task));
            pool.invokeAny(List.of(task));
            pool.schedule(task, 1, TimeUnit.MILLISECONDS).get();
            CompletableFuture.supplyAsync(PropagationTest::child, Telltale.propagating((Executor) plain))
                    .thenApplyAsync(n -> child(), pool)
                    .get();
        });

        assertChildren(7);
        assertThat(plain.submit(() -> Telltale.currentSpan().traceparent()).get())
                .isEmpty();
    }

    @Test
    void stagesOfAForeignFutureRunInsideTheSpanThatAskedForThem() {
        CompletableFuture<Integer> foreign = new CompletableFuture<>();
        CompletableFuture<Integer> second = new CompletableFuture<>();
        CompletableFuture<Integer> chain = PARENT.call(span -> Telltale.propagating(foreign)
                .thenApply(n -> child())
                .thenCompose(n -> second)
                .thenApply(n -> child())
                .thenApplyAsync(n -> child()));

        plain.execute(() -> foreign.complete(1));
        plain.execute(() -> second.complete(2));
        chain.join();

        assertChildren(3);
    }

    @Test
    void cancellingReachesTheForeignFuture() {
        CompletableFuture<Integer> foreign = new CompletableFuture<>();
        Telltale.propagating(foreign).cancel(false);
        assertThat(foreign).isCancelled();
    }

    @Test
    void aTraceparentIsContinuedAndPassedOnWithItsFlag() {
        String outgoing = PARENT.traceparent("00-" + TRACE + "-00000000000000a1-00")
                .call(parent -> CHILD.call(child -> child.traceparent().orElseThrow()));

        Event child = captured.first("carried.child.stop");
        assertThat(captured.first("carried.parent.stop").parentId()).isEqualTo(0xa1);
        assertThat(outgoing).isEqualTo("00-%s-%016x-00", TRACE, child.spanId());
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
    }

    @Test
    void aLaterVersionOfTraceparentIsRead() {
        PARENT.traceparent("cc-" + TRACE + "-00000000000000a1-01-more").run(span -> {});
        assertThat(captured.events.get(0).traceId()).isEqualTo(TRACE);
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(
            strings = {
                "",
                "nonsense",
                "ff-" + TRACE + "-00000000000000a1-01",
                "00-" + TRACE + "-0000000000000000-01",
                "00-" + TRACE + "-00000000000000A1-01",
                "00-" + TRACE + "-00000000000000a1-01-x",
                "00-00000000000000000000000000000000-00000000000000a1-01"
            })
    void aMalformedTraceparentStartsANewTrace(String value) {
        PARENT.traceparent(value).run(span -> {});
        assertThat(captured.events.get(0).parentId()).isZero();
        assertThat(captured.events.get(0).traceId()).isNotEqualTo(TRACE);
    }

    private static int child() {
        return CHILD.call(span -> 1);
    }

    private void assertChildren(int count) {
        Event parent = captured.first("carried.parent.stop");
        assertThat(captured.events)
                .filteredOn(event -> event.name().equals("carried.child.stop"))
                .hasSize(count)
                .allSatisfy(child -> {
                    assertThat(child.parentId()).isEqualTo(parent.spanId());
                    assertThat(child.traceId()).isEqualTo(parent.traceId());
                });
    }
}

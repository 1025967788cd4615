package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.Event;
import dev.telltale.Span;
import dev.telltale.Telltale;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AsyncHandlerTest extends Fixture {
    @Test
    void eachKeyKeepsItsOrderOnOneOfTheShards() {
        Map<Object, List<Number>> seen = new ConcurrentHashMap<>();
        Set<String> threads = ConcurrentHashMap.newKeySet();
        AsyncHandler pool = attached(
                "a.x",
                AsyncHandler.calling(event -> {
                            threads.add(Thread.currentThread().getName());
                            seen.computeIfAbsent(event.metadata("key"), key -> new ArrayList<>())
                                    .add(event.measurement("n"));
                        })
                        .named("p")
                        .shards(3)
                        .shardBy(event -> event.metadata("key"))
                        .deadline(NEVER)
                        .start());
        IntStream.range(0, 6_000).forEach(n -> emit("a.x", n / 6, Map.of("key", n % 6)));
        pool.close();

        assertThat(threads).containsExactlyInAnyOrder("telltale-p-0", "telltale-p-1", "telltale-p-2");
        assertThat(seen.values())
                .hasSize(6)
                .containsOnly(IntStream.range(0, 1_000).<Number>mapToObj(n -> n).toList());
    }

    @Test
    void aFullQueueDropsAndCountsWhileAnotherPoolGoesOn() throws InterruptedException {
        List<Event> announced = capture("telltale.handler.dropped");
        CountDownLatch busy = new CountDownLatch(1);
        CountDownLatch release = new CountDownLatch(1);
        AtomicLong handled = new AtomicLong();
        AsyncHandler stuck = attached(
                "**",
                AsyncHandler.calling(event -> {
                            busy.countDown();
                            release.await();
                        })
                        .named("stuck")
                        .shards(1)
                        .capacity(5)
                        .start());
        attached("a.x", AsyncHandler.calling(event -> handled.incrementAndGet()).start());
        emit("a.x", 0);
        busy.await();
        IntStream.range(0, 20).forEach(n -> emit("a.x", n));

        assertThat(stuck.dropped()).isEqualTo(15);
        await().until(() -> handled.get() == 21);
        release.countDown();
        stuck.close();
        assertThat(announced.stream()
                        .mapToLong(event -> event.measurement("count").longValue())
                        .sum())
                .isEqualTo(15);
        assertThat(announced.get(0).metadata()).isEqualTo(Map.of("handler", "stuck", "reason", "its queue is full"));
    }

    @Test
    void everyEventIsHandledOrCountedEvenWhenClosingRacesWithEmitters() throws InterruptedException {
        AtomicLong handled = new AtomicLong();
        AsyncHandler pool = attached(
                "a.x",
                AsyncHandler.calling(event -> handled.incrementAndGet())
                        .capacity(64)
                        .deadline(NEVER)
                        .start());
        List<Thread> emitters = IntStream.range(0, 4)
                .mapToObj(i -> new Thread(() -> IntStream.range(0, 50_000).forEach(n -> emit("a.x", n))))
                .toList();
        emitters.forEach(Thread::start);
        await().until(() -> handled.get() > 0);
        pool.close();
        for (Thread emitter : emitters) {
            emitter.join();
        }

        assertThat(handled.get() + pool.dropped()).isEqualTo(200_000);
    }

    @Test
    void transformRunsOnTheEmitterAndAFailureCostsOneEvent() {
        List<Event> seen = new CopyOnWriteArrayList<>();
        AsyncHandler pool = attached(
                "a.x",
                AsyncHandler.calling(event -> {
                            if (event.measurement("n").intValue() == 1) {
                                throw new AssertionError("handler");
                            }
                            seen.add(event);
                        })
                        .transform(event -> Map.of(
                                "by",
                                Thread.currentThread(),
                                "share",
                                6 / event.measurement("n").intValue()))
                        .deadline(NEVER)
                        .start());
        IntStream.of(0, 1, 2).forEach(n -> emit("a.x", n, Map.of("large", "object")));
        pool.close();

        assertThat(seen).extracting(Event::metadata).containsExactly(Map.of("by", Thread.currentThread(), "share", 3));
        assertThat(pool.dropped()).isEqualTo(2);
    }

    @Test
    void reemitsOnceUnderAsyncAndKeepsOverlappingSpansApart() {
        List<Event> again = capture("async.**");
        Telltale.span("async.a.s");
        AsyncHandler pool = attached(
                "**", AsyncHandler.reemitting().shards(1).deadline(NEVER).start());
        emit("a.x", 7, Map.of("k", "v"));
        Span first = Telltale.span("a.s").startAsync();
        Span second = Telltale.span("a.s").startAsync();
        first.close();
        second.close();
        await().until(() -> again.size() >= 5);
        pool.close();

        assertThat(again).hasSize(5);
        assertThat(again.subList(0, 1))
                .extracting(Event::name, Event::measurements, Event::metadata)
                .containsExactly(tuple("async.a.x", Map.of("n", 7), Map.of("k", "v")));
        assertThat(again.get(3).spanId())
                .isEqualTo(again.get(1).spanId())
                .isNotEqualTo(again.get(2).spanId());
    }
}

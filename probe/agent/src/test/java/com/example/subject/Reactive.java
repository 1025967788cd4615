package com.example.subject;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.springframework.r2dbc.core.DatabaseClient;
import reactor.core.Disposable;
import reactor.core.Fuseable;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** Methods that return publishers, and callers that use them in different ways. The tests trace {@link Service}. */
public final class Reactive {
    private static final Duration PAUSE = Duration.ofMillis(200);
    private static final Service SERVICE = new Service();
    private static final List<Object> KEPT = new ArrayList<>();

    private Reactive() {}

    /** What is traced. */
    public static class Service {
        /** Stands for a request: it runs what it is given. */
        <T> Mono<T> request(int number, Supplier<Mono<T>> work) {
            return Mono.defer(work);
        }

        Mono<String> slow() {
            return Mono.delay(PAUSE).map(tick -> "late");
        }

        Mono<Integer> hop() {
            return Mono.fromCallable(this::step).subscribeOn(Schedulers.boundedElastic());
        }

        Mono<Integer> failing() {
            return Mono.error(new IllegalStateException("broken"));
        }

        Mono<Integer> flaky(AtomicInteger attempts) {
            return Mono.fromCallable(() -> 2 / (attempts.incrementAndGet() / 3));
        }

        Flux<Integer> numbers() {
            return Flux.range(1, 3).map(number -> number * step());
        }

        <P> Flux<P> same(Flux<P> publisher) {
            return publisher;
        }

        ConnectableFlux<Integer> shared() {
            return Flux.range(1, 3).publish();
        }

        int step() {
            return 1;
        }
    }

    /** Runs one of the cases below inside {@link Service#request}. */
    public static Object run(String name) {
        return SERVICE.request(0, () -> caseOf(name).cast(Object.class)).block();
    }

    private static Mono<?> caseOf(String name) {
        return switch (name) {
            case "slow" -> SERVICE.slow().map(text -> text + SERVICE.step());
            case "hops" ->
                Mono.zip(SERVICE.hop(), SERVICE.hop(), Integer::sum)
                        .publishOn(Schedulers.parallel())
                        .flatMap(sum -> SERVICE.hop());
            case "later" -> SERVICE.slow().then(SERVICE.hop());
            case "failing" -> SERVICE.failing().onErrorReturn(0);
            case "unused" -> Mono.just(1).hide().switchIfEmpty(SERVICE.failing());
            case "retry" -> SERVICE.flaky(new AtomicInteger()).retry();
            case "timeout" ->
                SERVICE.same(Flux.never()).timeout(PAUSE, Mono.just("gave up")).next();
            case "fused" -> SERVICE.numbers().publishOn(Schedulers.single()).collectList();
            case "connectable" -> SERVICE.shared().autoConnect().count();
            default -> Mono.just(behaviour());
        };
    }

    /** What a program can see of the publishers, which tracing must not change. */
    public static String behaviour() {
        List<Object> seen = new ArrayList<>();
        for (Flux<Integer> source : List.of(
                Flux.range(1, 5).name("named"),
                Flux.range(1, 5).hide(),
                Flux.just(1),
                Flux.<Integer>error(new IOException("checked")),
                Mono.fromCallable(() -> 2).flux())) {
            Flux<Integer> traced = SERVICE.same(source);
            seen.add(List.of(
                    traced instanceof Fuseable, traced instanceof Callable, traced.getPrefetch(), traced.toString()));
            traced.doOnRequest(seen::add)
                    .filter(number -> number % 2 == 0)
                    .doOnSubscribe(subscription -> seen.add(subscription instanceof Fuseable.QueueSubscription))
                    .take(2)
                    .subscribe(seen::add, error -> seen.add(error.toString()));
        }
        seen.add(Mono.fromCallable(() -> SERVICE.flaky(new AtomicInteger(2)).block())
                .subscribeOn(Schedulers.parallel())
                .block());
        return seen.toString();
    }

    /** Request 1 waits for a sink and for a cached value, and request 2 provides both. */
    public static Object shared() {
        Sinks.One<Integer> sink = Sinks.one();
        Mono<Integer> cached = sink.asMono().cache();
        CompletableFuture<Integer> first =
                SERVICE.request(1, () -> cached.map(value -> SERVICE.step())).toFuture();
        CompletableFuture<Integer> second =
                SERVICE.request(2, () -> cached.map(value -> SERVICE.step())).toFuture();
        SERVICE.request(3, () -> Mono.just(sink.tryEmitValue(1))).block();
        return first.join() + second.join();
    }

    /** Runs so many requests at once on a pool with two free connections. Each puts its number into ten queries. */
    public static Object crowd(String requests) {
        DatabaseClient database = DatabaseClient.create(R2dbcDatabase.pool);
        return Flux.range(1, Integer.parseInt(requests))
                .flatMap(number -> SERVICE.request(number, () -> queries(database, number)), 32)
                .reduce(Long::sum)
                .block();
    }

    private static Mono<Long> queries(DatabaseClient database, int number) {
        return Flux.range(0, 10)
                .publishOn(number % 2 == 0 ? Schedulers.parallel() : Schedulers.boundedElastic())
                .flatMap(i -> query(database, number), 2)
                .count();
    }

    private static Mono<?> query(DatabaseClient database, int number) {
        return database.sql("select " + number).fetch().one();
    }

    /** Leaves a subscription, a timer and an unused publisher behind, which all outlive the agent. */
    public static void leaveWork() {
        Sinks.One<String> sink = Sinks.one();
        KEPT.add(sink);
        KEPT.add(SERVICE.request(1, sink::asMono).toFuture());
        KEPT.add(SERVICE.hop());
        Disposable timer =
                SERVICE.request(2, () -> Mono.delay(Duration.ofHours(1))).subscribe();
        KEPT.add(timer);
    }

    @SuppressWarnings("unchecked")
    public static Object finishWork() {
        ((Sinks.One<String>) KEPT.get(0)).tryEmitValue("done");
        return ((CompletableFuture<?>) KEPT.get(1)).join() + " " + ((Mono<?>) KEPT.get(2)).block();
    }

    /** Runs requests that sleep on one of Reactor's schedulers, or that wait for a timer. */
    public static void repeat(String where) {
        Flux.range(0, 5)
                .concatMap(number ->
                        SERVICE.request(number, () -> where.equals("timer") ? SERVICE.slow() : sleepOn(where)))
                .blockLast();
    }

    private static Mono<String> sleepOn(String scheduler) {
        return Mono.fromCallable(Reactive::sleep)
                .subscribeOn(scheduler.equals("parallel") ? Schedulers.parallel() : Schedulers.boundedElastic());
    }

    private static String sleep() throws InterruptedException {
        Thread.sleep(PAUSE.toMillis());
        return "rested";
    }
}

package dev.telltale.internal.client.live;

import dev.telltale.EventType;
import dev.telltale.Span;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntConsumer;

/** A program that does what each line of its input says, and prints the number of times that its work ran. */
public final class Puppet {
    private static final EventType TICK =
            Telltale.event("puppet.tick").describe("A tick").describeMeasurement("n", "Its number");
    private static final SpanType WORK = Telltale.span("puppet.work");
    private static final LongAdder RAN = new LongAdder();

    private record User(String name, String password) {}

    private Puppet() {}

    public static void main(String[] arguments) throws Exception {
        if (arguments.length == 0) {
            Telltale.listen();
        }
        TICK.measure("n", -1).emit();
        System.out.println("ready, threads: "
                + Thread.getAllStackTraces().keySet().stream()
                        .filter(thread -> thread.getName().startsWith("telltale"))
                        .count());
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null && !line.equals("exit"); line = input.readLine()) {
            String[] words = line.split(" ");
            perform(words[0], Integer.parseInt(words[1]));
            System.out.println("done " + RAN.sumThenReset());
        }
    }

    private static void perform(String what, int count) throws Exception {
        switch (what) {
            case "ticks" -> repeat(count, n -> TICK.measure("n", n).emit());
            case "spans" ->
                repeat(count, n -> WORK.with("text", "x".repeat(200)).run(span -> span.measure("n", n)));
            case "tree" -> tree();
            case "names" -> repeat(count, n -> Telltale.execute("puppet.name" + n, Map.of(), Map.of()));
            case "leak" -> onThread(() -> repeat(count, n -> WORK.start())).join();
            case "interrupted" -> {
                Thread.currentThread().interrupt();
                perform("spans", count);
                RAN.add(Thread.interrupted() ? 0 : -1);
            }
            case "interrupt-probe" ->
                Thread.getAllStackTraces().keySet().stream()
                        .filter(thread -> thread.getName().equals("telltale"))
                        .forEach(Thread::interrupt);
            case "platform" -> {
                for (int i = 0; i < count; i++) {
                    onThread(() -> WORK.run(span -> RAN.increment())).join();
                }
            }
            case "virtual" -> virtualThreads(count);
            case "values" -> values();
            case "bad-closes" -> RAN.add(Misuse.closeTwiceAndOutOfOrder(count));
            case "unruly-handlers" -> RAN.add(Misuse.emitToUnrulyHandlers(count));
            case "changing-values" -> RAN.add(Misuse.emitChangingValues(count));
            case "handlers" -> {
                Telltale.attach("own", "puppet.tick", event -> {});
                Telltale.attach(
                        "faulty",
                        "puppet.tick",
                        event -> System.out.print(1 / event.measurement("n").intValue() > 1 ? "?" : ""));
                Telltale.offer("shout", "Shouts", () -> event -> System.out.println("SHOUT " + event.name()));
            }
            case "farewell" ->
                Runtime.getRuntime()
                        .addShutdownHook(new Thread(
                                () -> Telltale.event("puppet.farewell").emit()));
            default -> throw new IllegalArgumentException(what);
        }
    }

    private static void repeat(int count, IntConsumer work) {
        for (int n = 0; n < count; n++) {
            work.accept(n);
            RAN.increment();
        }
    }

    private static Thread onThread(Runnable work) {
        Thread thread = new Thread(work);
        thread.start();
        return thread;
    }

    private static void tree() throws Exception {
        ExecutorService pool =
                Telltale.propagating(Executors.newSingleThreadExecutor(task -> new Thread(task, "w\u00f6rker")));
        Telltale.span("puppet.request")
                .with("user", new User("u", "hunter2"))
                .with("token", "t")
                .with("secret_pin", 1234)
                .run(request -> {
                    pool.submit(() -> WORK.run(span -> TICK.emit())).get();
                    Telltale.execute("puppet.hand.start", Map.of(), Map.of());
                    WORK.start().fail(new IllegalStateException("broke"));
                    Telltale.execute("puppet.hand.stop", Map.of(), Map.of());
                    request.measure("rows", 3);
                });
        pool.shutdown();
    }

    /** All are inside a span at once. They are started directly: an executor's frames and futures would fill the heap. */
    private static void virtualThreads(int count) throws Exception {
        Method start = Thread.class.getMethod("startVirtualThread", Runnable.class);
        CountDownLatch allIn = new CountDownLatch(count);
        CountDownLatch allOut = new CountDownLatch(count);
        Runnable work = () -> {
            try (Span span = WORK.start()) {
                allIn.countDown();
                allIn.await();
                RAN.increment();
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
            allOut.countDown();
        };
        for (int i = 0; i < count; i++) {
            start.invoke(null, work);
        }
        allOut.await();
    }

    private static void values() {
        List<Object> cycle = new ArrayList<>();
        cycle.add(cycle);
        dev.telltale.EventBuilder event =
                Telltale.event("puppet.values").with("cycle", cycle).with("k".repeat(100_000), "long key");
        for (int i = 0; i < 100; i++) {
            event = event.with("huge" + i, new ArrayList<>(Collections.nCopies(100, "\u65e5".repeat(10_000))));
        }
        event.with("last", 1).emit();
    }
}

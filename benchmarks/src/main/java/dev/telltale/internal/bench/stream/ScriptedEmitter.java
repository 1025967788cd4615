package dev.telltale.internal.bench.stream;

import dev.telltale.EventType;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** A program that emits as each line of its input says, and answers with a number. {@link EmitterWithModel} drives it. */
public final class ScriptedEmitter {
    private static final EventType EVENT = Telltale.event("bench.event");
    private static final SpanType SPAN = Telltale.span("bench.span");

    private static final int TIMED_BURST = 100;
    private static final int REQUEST_THREADS = 50;

    /** Public, so that the work is not optimised away. */
    public static String plainWork = "";

    private ScriptedEmitter() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        System.out.println("socket " + Telltale.listen().socket().orElseThrow());
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            String[] words = line.split(" ");
            System.out.println("answer "
                    + perform(
                            words[0],
                            Integer.parseInt(words[1]),
                            Integer.parseInt(words[2]),
                            Integer.parseInt(words[3])));
        }
    }

    /** Returns the nanoseconds that the work took. {@code size} is the number of names, threads or spans in a trace. */
    private static long perform(String what, int calls, int callsPerSecond, int size) throws InterruptedException {
        long began = System.nanoTime();
        switch (what) {
            case "events" ->
                paced(
                        calls,
                        callsPerSecond,
                        n -> EVENT.measure("rows", n).with("table", "orders").emit());
            case "spans" -> paced(calls, callsPerSecond, n -> span(SPAN, n));
            case "names" -> {
                SpanType[] types = IntStream.range(0, size)
                        .mapToObj(n -> Telltale.span("bench.name" + n))
                        .toArray(SpanType[]::new);
                paced(calls, callsPerSecond, n -> span(types[n % size], n));
            }
            case "threads" -> {
                List<Thread> threads = new ArrayList<>();
                for (int i = 0; i < size; i++) {
                    threads.add(new Thread(() -> paced(calls / size, callsPerSecond / size, n -> span(SPAN, n))));
                    threads.get(i).start();
                }
                for (Thread thread : threads) {
                    thread.join();
                }
            }
            case "routes" -> {
                for (int i = 0; i < REQUEST_THREADS; i++) {
                    Thread thread = new Thread(
                            () -> paced(
                                    calls / REQUEST_THREADS,
                                    callsPerSecond / REQUEST_THREADS,
                                    n -> request(ThreadLocalRandom.current().nextInt(size), size)),
                            "http-" + i);
                    thread.setDaemon(true);
                    thread.start();
                }
            }
            case "pages" -> {
                for (int i = 0; i < calls; i++) {
                    largeRequest(size);
                    Thread.sleep(1_000 / callsPerSecond);
                }
            }
            case "trace" -> {
                for (int i = 0; i < calls / size; i++) {
                    SPAN.run(root -> paced(size - 1, callsPerSecond, n -> span(SPAN, n)));
                }
            }
            case "short-threads" -> {
                for (int i = 0; i < calls; i++) {
                    Thread thread = new Thread(() -> span(SPAN, 0));
                    thread.start();
                    thread.join();
                }
            }
            case "new-names" ->
                paced(calls, callsPerSecond, n -> Telltale.execute("bench.new" + n, Map.of(), Map.of()));
            case "unclosed" -> paced(calls, callsPerSecond, n -> SPAN.start());
            case "span-cost" -> {
                return relativeSpanCost(calls, callsPerSecond);
            }
            case "heap" -> {
                return EmitterWithModel.liveHeapBytes();
            }
            case "probe-cpu" -> {
                Thread probe = Thread.getAllStackTraces().keySet().stream()
                        .filter(thread -> thread.getName().equals("telltale"))
                        .findFirst()
                        .orElseThrow();
                return ManagementFactory.getThreadMXBean().getThreadCpuTime(probe.getId());
            }
            default -> throw new IllegalArgumentException(what);
        }
        return System.nanoTime() - began;
    }

    /**
     * A burst of spans over a burst of plain work, in thousandths. The machine's speed wanders by a third from one second to
     * the next, and both bursts wander with it.
     */
    private static long relativeSpanCost(int calls, int callsPerSecond) {
        long[] ratios = new long[calls / TIMED_BURST];
        paced(calls, callsPerSecond, call -> {
            if (call % TIMED_BURST == 0) {
                long began = System.nanoTime();
                for (int n = 0; n < TIMED_BURST; n++) {
                    span(SPAN, n);
                }
                long between = System.nanoTime();
                for (int n = 0; n < TIMED_BURST; n++) {
                    plainWork = "orders " + System.nanoTime();
                }
                ratios[call / TIMED_BURST] = 1_000 * (between - began) / (System.nanoTime() - between);
            }
        });
        Arrays.sort(ratios);
        return ratios[ratios.length / 2];
    }

    /** A request with five queries and a wait, so that it has statements and samples. */
    private static void request(int route, int routes) {
        Telltale.span("http.server.request")
                .with("method", "GET")
                .with("route", "/page" + route + "/{id}")
                .run(request -> {
                    for (int i = 0; i < 5; i++) {
                        String sql = "select t.id, t.name, t.price, t.stock from table" + (route + i) % routes
                                + " t where t.id = ?";
                        Telltale.span("jdbc.query").with("sql", sql).run(query -> query.measure("rows", 1));
                    }
                    LockSupport.parkNanos(5_000_000);
                });
    }

    /** A failed request in which each query is another statement, and writes a log line. */
    private static void largeRequest(int queries) {
        Telltale.span("http.server.request")
                .with("method", "GET")
                .with("route", "/report")
                .run(request -> {
                    for (int i = 0; i < queries; i++) {
                        Telltale.span("jdbc.query")
                                .with(
                                        "sql",
                                        "select t.id, t.name, t.price, t.stock from table" + i + " t where t.id = ?")
                                .run(query -> query.measure("rows", 1));
                        Telltale.execute(
                                "log.record",
                                Map.of(),
                                Map.of("level", "INFO", "logger", "bench.Report", "message", "Read table " + i));
                    }
                    request.fail(new IllegalStateException("The report is too long"));
                });
    }

    private static void span(SpanType type, int rows) {
        type.with("table", "orders").run(span -> span.measure("rows", rows));
    }

    /** Makes the calls in small bursts, and sleeps whenever it is ahead of the rate. */
    private static void paced(int calls, int callsPerSecond, IntConsumer call) {
        int burst = Math.max(100, callsPerSecond / 1_000);
        long began = System.nanoTime();
        for (int done = 0; done < calls; ) {
            for (int end = Math.min(calls, done + burst); done < end; done++) {
                call.accept(done);
            }
            LockSupport.parkNanos(began + done * 1_000_000_000L / callsPerSecond - System.nanoTime());
        }
    }
}

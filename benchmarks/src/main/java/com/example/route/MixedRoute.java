package com.example.route;

import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import jdk.jfr.Recording;
import one.profiler.AsyncProfiler;

/**
 * Two threads serve a route that computes in four ways, sleeps, waits for a lock and makes a call. Once warm, and told to
 * go, it runs async-profiler and JFR on itself. Its arguments are a directory for their files, and the seconds to run.
 */
public final class MixedRoute {
    private static final SpanType REQUEST = Telltale.span("bench.request");
    private static final SpanType QUERY = Telltale.span("bench.query");
    private static final Object STOCK = new Object();
    private static volatile long sink;

    private MixedRoute() {}

    public static void main(String[] arguments) throws Exception {
        Telltale.listen();
        for (int i = 0; i < 2; i++) {
            new Thread(() -> {
                        Random random = new Random(1);
                        while (sink != Long.MIN_VALUE) {
                            REQUEST.with("method", "GET")
                                    .with("route", "/mixed")
                                    .run(span -> request(random));
                        }
                    })
                    .start();
        }
        TimeUnit.SECONDS.sleep(5);
        AsyncProfiler profiler = AsyncProfiler.getInstance();
        System.out.println("ready");
        System.in.read();
        try (Recording recording = new Recording()) {
            recording.enable("jdk.ExecutionSample").withPeriod(Duration.ofMillis(10));
            recording.start();
            profiler.execute("start,event=wall,interval=10ms");
            TimeUnit.SECONDS.sleep(Integer.parseInt(arguments[1]));
            profiler.execute("stop,collapsed,file=" + Path.of(arguments[0], "wall.txt"));
            recording.dump(Path.of(arguments[0], "cpu.jfr"));
        }
        System.out.println("done");
    }

    private static void request(Random random) {
        sink = normalise() + sort(random) + sign(random) + checksum();
        pause(random);
        reserve();
        QUERY.with("sql", "select 1").run(span -> query());
    }

    private static int normalise() {
        int length = 0;
        for (int i = 0; i < 15_000; i++) {
            length += ("Hello  World " + i).replaceAll("\\s+|[A-Z]", "_").length();
        }
        return length;
    }

    private static int sort(Random random) {
        List<Integer> numbers = new ArrayList<>();
        for (int i = 0; i < 30_000; i++) {
            numbers.add(random.nextInt());
        }
        Collections.sort(numbers);
        return numbers.get(0);
    }

    private static int sign(Random random) {
        BigInteger modulus = new BigInteger(2_048, random).setBit(0);
        return new BigInteger(2_000, random)
                .modPow(new BigInteger(2_000, random), modulus)
                .intValue();
    }

    private static long checksum() {
        long x = sink | 1;
        for (int i = 0; i < 2_000_000; i++) {
            x = x * 6_364_136_223_846_793_005L + (x >>> 29);
        }
        return x & 0xffff;
    }

    private static void pause(Random random) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5 + random.nextInt(20)));
    }

    private static void reserve() {
        synchronized (STOCK) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(15));
        }
    }

    private static void query() {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(8));
    }
}

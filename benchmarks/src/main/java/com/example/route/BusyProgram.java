package com.example.route;

import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;

/**
 * Keeps every core busy with jobs of about a millisecond, each in a span and 100 frames deep. Given a number of seconds on
 * its input, it answers with the jobs a second in that time.
 */
public final class BusyProgram {
    private static final int DEPTH = 100;
    private static final SpanType JOB = Telltale.span("bench.job");
    private static final LongAdder DONE = new LongAdder();
    private static volatile long sink;

    private BusyProgram() {}

    public static void main(String[] arguments) throws Exception {
        Telltale.listen();
        boolean virtual = Boolean.parseBoolean(arguments[1]);
        Executor threads = virtual
                ? (Executor) Executors.class
                        .getMethod("newVirtualThreadPerTaskExecutor")
                        .invoke(null)
                : Executors.newCachedThreadPool();
        for (int i = Integer.parseInt(arguments[0]); i > 0; i--) {
            threads.execute(() -> {
                while (sink != Long.MIN_VALUE) {
                    JOB.run(span -> descend(DEPTH, virtual));
                    DONE.increment();
                }
            });
        }
        System.out.println("ready");
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            System.out.println("=> " + (line.equals("samplers") ? samplers() : rate(Integer.parseInt(line))));
        }
        System.exit(0);
    }

    private static void descend(int depth, boolean waits) {
        if (depth > 0) {
            descend(depth - 1, waits);
            return;
        }
        long x = sink | 1;
        for (int i = 0; i < 300_000; i++) {
            x ^= x << 13;
            x ^= x >>> 7;
            x ^= x << 17;
        }
        sink = x & 0xffff;
        if (waits) {
            // Virtual threads wait inside their span, as they do for a database. There are enough to fill the cores
            // anyway.
            LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
        }
    }

    private static double rate(int seconds) throws InterruptedException {
        long before = DONE.sum();
        long began = System.nanoTime();
        TimeUnit.SECONDS.sleep(seconds);
        return (double) (DONE.sum() - before) * 1e9 / (double) (System.nanoTime() - began);
    }

    private static double samplers() {
        return (double) Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("telltale-sampler"))
                .count();
    }
}

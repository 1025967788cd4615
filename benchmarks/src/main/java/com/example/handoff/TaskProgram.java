package com.example.handoff;

import java.util.Arrays;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Measures itself, and prints a line for each figure. An agent makes {@link #inSpan} a span. */
public final class TaskProgram {
    /** Small enough that no task waits long enough for a span of its own. */
    private static final int BATCH = 500;

    private final ThreadPoolExecutor pool = newPool();
    private final ThreadPoolExecutor closed = newPool();
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1);
    private final Semaphore gate = new Semaphore(0);
    private final Semaphore done = new Semaphore(0);
    private long sum;
    private long batchNanos;

    private TaskProgram() {
        closed.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
        closed.shutdown();
        timer.setRemoveOnCancelPolicy(true);
    }

    /** The arguments are how many batches are timed, and how many tasks the test of memory has. */
    public static void main(String[] arguments) {
        TaskProgram program = new TaskProgram();
        int batches = Integer.parseInt(arguments[0]);
        System.out.println("outside " + program.medianNanos(batches, program::batch));
        System.out.println("inside " + program.medianNanos(batches, () -> inSpan(program::batch)));
        System.out.println("grown " + program.grownMegabytes(Integer.parseInt(arguments[1])));
        System.exit(0);
    }

    static void inSpan(Runnable work) {
        work.run();
    }

    private static ThreadPoolExecutor newPool() {
        return new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
    }

    /** For one task. The first half of the batches is the warm-up. */
    private double medianNanos(int batches, Runnable batch) {
        long[] nanos = new long[batches];
        for (int i = 0; i < batches; i++) {
            batch.run();
            nanos[i] = batchNanos;
        }
        Arrays.sort(nanos, batches / 2, batches);
        return (double) nanos[batches * 3 / 4] / BATCH;
    }

    /** The worker waits until all are queued. The two threads then never contend, and the time is the sum of both sides. */
    private void batch() {
        pool.execute(gate::acquireUninterruptibly);
        long began = System.nanoTime();
        for (int i = 0; i < BATCH; i++) {
            int number = i;
            pool.execute(() -> sum += number);
        }
        pool.execute(done::release);
        gate.release();
        done.acquireUninterruptibly();
        batchNanos = System.nanoTime() - began;
    }

    /** A third of the tasks run, a third are cancelled and a third are rejected. One span stays open around them all. */
    private double grownMegabytes(int tasks) {
        double[] grown = new double[1];
        inSpan(() -> {
            mixedTasks(tasks / 10);
            long before = usedBytes();
            mixedTasks(tasks);
            grown[0] = (usedBytes() - before) / 1e6;
        });
        return grown[0];
    }

    private void mixedTasks(int tasks) {
        for (int made = 0; made < tasks; made += 3 * BATCH) {
            batch();
            for (int i = 0; i < BATCH; i++) {
                int number = i;
                Future<?> timeout = timer.schedule(() -> sum += number, 1, TimeUnit.HOURS);
                timeout.cancel(false);
                closed.execute(() -> sum += number);
            }
        }
    }

    private static long usedBytes() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}

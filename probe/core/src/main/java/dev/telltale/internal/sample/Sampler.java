package dev.telltale.internal.sample;

import dev.telltale.internal.context.DaemonThreads;
import dev.telltale.internal.context.ThreadRegistry;
import dev.telltale.internal.log.ProbeLog;
import dev.telltale.internal.protocol.sample.CallSite;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.value.Throwables;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.locks.LockSupport;

/** The sampling thread. It exists only while a console or a recording wants samples. */
public final class Sampler {
    /** Call sites must reach a console before it finishes their trace, so they do not wait for a slow round. */
    private static final long CALL_SITE_NANOS = 40_000_000;

    /** A round that comes much later than planned was held up by a debugger or a sleeping machine. */
    private static final long MAX_DELAY_NANOS = 2_000_000_000;

    private final Thread thread = DaemonThreads.newThread("telltale-sampler", this::run);
    private final Queue<SampleRound> rounds = new ArrayBlockingQueue<>(256);
    private final Queue<ThreadRegistry.Entry> newThreads = ThreadRegistry.open();
    private final CallSites callSites;
    private volatile boolean midRound;
    private volatile boolean stopped;

    private Sampler() {
        HeldConnections.start();
        callSites = CallSites.start();
    }

    /** Why this JVM cannot be sampled, as a sentence for the user; empty if it can. */
    public static String obstacle() {
        return ModuleLayer.boot().findModule("java.management").isPresent()
                ? ""
                : "Its Java runtime lacks the module java.management. Start it with --add-modules java.management.";
    }

    /** Only one may run at a time. Threads that emit are found as the stream's epoch changes. */
    public static Sampler start() {
        Sampler sampler = new Sampler();
        try {
            sampler.thread.start();
        } catch (OutOfMemoryError noThreads) {
            sampler.fail(noThreads);
        }
        return sampler;
    }

    public void stop() {
        stopped = true;
        CallSites.stop();
        HeldConnections.stop();
        ThreadRegistry.close();
        LockSupport.unpark(thread);
    }

    /** Whether samples have been taken that {@link #takeRounds} does not give yet. */
    public boolean isMidRound() {
        return midRound;
    }

    public List<SampleRound> takeRounds() {
        List<SampleRound> taken = new ArrayList<>();
        for (SampleRound round = rounds.poll(); round != null; round = rounds.poll()) {
            taken.add(round);
        }
        return taken;
    }

    private void run() {
        try {
            sampleUntilStopped();
        } catch (RuntimeException | LinkageError | VirtualMachineError e) {
            fail(e);
        }
    }

    private void fail(Throwable cause) {
        midRound = false;
        if (!stopped) {
            stop();
            ProbeLog.warn(
                    "stack sampling has stopped, and the program goes on. The cause: " + Throwables.summary(cause));
        }
    }

    private void sampleUntilStopped() {
        JvmCounters counters = new JvmCounters();
        StackConverter converter = new StackConverter();
        StackCollector collector = new StackCollector(counters, new ThreadCensus(counters, newThreads), converter);
        SamplingPace pace = new SamplingPace(Runtime.getRuntime().availableProcessors());
        long gcNanos = counters.gcPauseNanos();
        long cpuNanos = counters.processCpuNanos();
        long ownCpuNanos = counters.ownCpuNanos();
        long lastNanos = System.nanoTime();
        while (!stopped) {
            long planned = pace.nextIntervalNanos();
            waitUntil(lastNanos + planned, converter);
            if (stopped) {
                return;
            }
            midRound = true;
            long now = System.nanoTime();
            long interval = Math.min(now - lastNanos, planned + MAX_DELAY_NANOS);
            long gc = Math.min(interval, counters.gcPauseNanos() - gcNanos);
            long cpu = Math.max(0, counters.processCpuNanos() - cpuNanos);
            lastNanos = now;
            gcNanos += gc;
            cpuNanos += cpu;
            long ownBefore = counters.cpuClockIsFine ? ownCpuNanos : counters.ownCpuNanos();
            List<StackSample> samples = collector.collect(now, interval, gc);
            List<CallSite> sites = takeCallSites(converter);
            ownCpuNanos = counters.ownCpuNanos();
            pace.record(interval, collector.pauseNanos(), Math.max(0, ownCpuNanos - ownBefore), cpu);
            Runtime runtime = Runtime.getRuntime();
            long heapUsed = Math.max(0, runtime.totalMemory() - runtime.freeMemory());
            long heapMax = runtime.maxMemory() == Long.MAX_VALUE ? 0 : runtime.maxMemory();
            rounds.offer(new SampleRound(
                    now,
                    interval,
                    pace.costNanos(),
                    new SampleRound.JvmUsage(gc, cpu, heapUsed, heapMax),
                    samples,
                    sites));
            midRound = false;
        }
    }

    private void waitUntil(long dueNanos, StackConverter converter) {
        for (long left = dueNanos - System.nanoTime(); left > 0 && !stopped; left = dueNanos - System.nanoTime()) {
            // An application that interrupts every thread would otherwise make this spin.
            Thread.interrupted();
            LockSupport.parkNanos(Math.min(left, CALL_SITE_NANOS));
            List<CallSite> sites = left > CALL_SITE_NANOS ? takeCallSites(converter) : List.of();
            if (!sites.isEmpty()) {
                rounds.offer(new SampleRound(System.nanoTime(), 0, 0, SampleRound.JvmUsage.NONE, List.of(), sites));
            }
        }
    }

    private List<CallSite> takeCallSites(StackConverter converter) {
        List<CallSite> sites = new ArrayList<>();
        for (CallSites.Captured each = callSites.poll(); each != null; each = callSites.poll()) {
            CallStack stack = converter.convert(each.stack().getStackTrace(), each.thread());
            while (!stack.isEmpty() && isOurs(stack.top())) {
                stack = stack.caller();
            }
            sites.add(new CallSite(each.span(), stack));
        }
        return sites;
    }

    private static boolean isOurs(CodeLocation frame) {
        return frame.className().startsWith("dev.telltale.internal.")
                || frame.className().equals("java.lang.TelltaleHooks");
    }
}

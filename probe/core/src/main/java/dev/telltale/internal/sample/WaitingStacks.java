package dev.telltale.internal.sample;

import dev.telltale.internal.protocol.sample.CallStack;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * Keeps the lines of threads that wait inside a class which is about to be woven. Afterwards the JVM gives neither file nor
 * line for a frame that still runs the old code, and for a deadlock or a stuck request that frame is the one to look at.
 */
public final class WaitingStacks {
    private static final int MAX_THREADS = 2_000;
    private static final int THREADS_IN_A_PAUSE = 50;

    private static final Map<Thread, Kept> KEPT = Collections.synchronizedMap(new WeakHashMap<>());

    /** @param waits how often the thread had blocked or waited by then */
    private record Kept(List<StackTraceElement> frames, long waits) {}

    private WaitingStacks() {}

    /** Call it just before the classes with these names are retransformed. */
    public static void keep(Set<String> classNames) {
        if (classNames.isEmpty() || !Sampler.obstacle().isEmpty()) {
            return;
        }
        List<Thread> threads =
                ProgramThreads.platform().stream().limit(MAX_THREADS).toList();
        for (int from = 0; from < threads.size(); from += THREADS_IN_A_PAUSE) {
            List<Thread> part = threads.subList(from, Math.min(threads.size(), from + THREADS_IN_A_PAUSE));
            ThreadInfo[] infos = ManagementFactory.getThreadMXBean()
                    .getThreadInfo(part.stream().mapToLong(Thread::getId).toArray(), CallStack.MAX_DEPTH);
            for (int i = 0; i < infos.length; i++) {
                if (infos[i] != null) {
                    keep(part.get(i), infos[i], classNames);
                }
            }
        }
    }

    /** The frames with the lines that they have lost, if the thread has not moved since. Else the frames as they are. */
    static StackTraceElement[] restore(StackTraceElement[] frames, Thread thread) {
        Kept kept = KEPT.get(thread);
        if (kept == null) {
            return frames;
        }
        ThreadInfo now = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
        if (now != null && waits(now) == kept.waits && isSame(frames, kept.frames)) {
            return kept.frames.toArray(StackTraceElement[]::new);
        }
        KEPT.remove(thread);
        return frames;
    }

    private static void keep(Thread thread, ThreadInfo info, Set<String> classNames) {
        StackTraceElement[] frames = restore(info.getStackTrace(), thread);
        if (Arrays.stream(frames).anyMatch(frame -> classNames.contains(frame.getClassName()))
                && (info.getThreadState() != Thread.State.RUNNABLE || frames[0].isNativeMethod())) {
            KEPT.put(
                    thread,
                    new Kept(Arrays.stream(frames).map(StackConverter::copy).toList(), waits(info)));
        }
    }

    private static long waits(ThreadInfo info) {
        return info.getBlockedCount() + info.getWaitedCount();
    }

    private static boolean isSame(StackTraceElement[] frames, List<StackTraceElement> kept) {
        boolean same = frames.length == kept.size();
        for (int i = 0; same && i < frames.length; i++) {
            StackTraceElement old = kept.get(i);
            same = frames[i].getClassName().equals(old.getClassName())
                    && frames[i].getMethodName().equals(old.getMethodName())
                    && (frames[i].getLineNumber() == old.getLineNumber() || frames[i].getLineNumber() <= 0);
        }
        return same;
    }
}

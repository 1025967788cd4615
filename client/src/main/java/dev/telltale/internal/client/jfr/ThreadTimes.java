package dev.telltale.internal.client.jfr;

import dev.telltale.internal.client.jfr.Observation.Kind;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.ActivityClassifier;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides what each observation of a thread stands for, so that no time counts twice. A measured wait wins over the samples and
 * waits inside it, and of two samplers that saw the same work, one is used. Give it observations in order of their start.
 */
final class ThreadTimes {
    private static final int MAX_THREADS = 50_000;

    private final JfrSettings settings;
    private final JfrStacks stacks;

    /** For each thread, the end of its last measured wait. */
    private final Map<Long, Long> waitingUntil = new HashMap<>();

    /** Thread time, as one sample. Its weight is spread from {@code fromNanos} to {@code toNanos}, unless those are equal. */
    record Stretch(StackSample sample, long fromNanos, long toNanos, boolean measured) {}

    ThreadTimes(JfrSettings settings, JfrStacks stacks) {
        this.settings = settings;
        this.stacks = stacks;
    }

    /**
     * Null if the observation adds nothing, or its thread was idle.
     *
     * @param earliestNanos when the recording began
     * @param sentNanos until when samples have been passed on. A long wait may come after the samples that were taken in it
     */
    @Nullable
    Stretch of(Observation seen, long span, long earliestNanos, long sentNanos) {
        JfrStacks.Converted converted = stacks.convert(seen.stack);
        CallStack stack = converted.stack();
        long from = seen.startNanos;
        long to = from;
        long weight = seen.weightNanos;
        long count = 1;
        Activity activity = null;
        Kind kind = seen.kind == Kind.EXECUTION && seen.runnable && settings.hasWallSamples()
                ? Kind.WALL_RUNNING
                : seen.kind;
        switch (kind) {
            case WAIT -> {
                activity = settings.hasWallSamples() ? null : ofWait(seen.activity, stack);
                boolean sampled = (activity == Activity.NETWORK || activity == Activity.FILE)
                        && settings.seenTypes.contains(JfrTypes.NATIVE);
                from = Math.max(Math.max(from, sampled ? sentNanos : earliestNanos), waitingUntil(seen));
                to = seen.endNanos;
                weight = to - from;
                noteWait(seen, sentNanos);
            }
            case EXECUTION -> {
                boolean replaced = settings.seenTypes.contains(JfrTypes.CPU_TIME) || settings.countsOtherThanTime();
                activity = replaced ? null : Activity.RUNNING;
                weight = settings.isFromAsyncProfiler() ? settings.profilerCpuPeriodNanos(from) : weight;
            }
            case CPU_TIME -> {
                // Native samples already have the whole time in I/O, with the processor time in it.
                boolean inOut = settings.seenTypes.contains(JfrTypes.NATIVE) && isInOut(inNative(stack, 0));
                activity = inOut ? null : Activity.RUNNING;
            }
            case NATIVE -> {
                activity = inNative(stack, seen.stillNanos);
                boolean replaced = settings.seenTypes.contains(JfrTypes.CPU_TIME) && activity == Activity.RUNNING;
                activity = replaced ? null : activity;
            }
            case WALL_RUNNING, WALL_SLEEPING -> {
                count = seen.amount;
                weight = count * settings.wallPeriodNanos(from);
                to = count > 1 ? from + weight : from;
                if (kind == Kind.WALL_SLEEPING) {
                    activity = sleeping(converted, weight);
                } else if (!settings.hasProfilerCpuSamples()) {
                    activity = Activity.RUNNING;
                }
            }
            default -> throw new IllegalArgumentException(seen.kind + " is no thread time");
        }
        boolean insideWait = kind != Kind.WAIT && from < waitingUntil(seen);
        if (activity == null || weight <= 0 || insideWait || stack.isEmpty() || isRecorders(seen)) {
            return null;
        } else if (span != 0 && activity == Activity.IDLE) {
            activity = Activity.WAITING;
        } else if (span == 0 && isIdle(activity, converted)) {
            return null;
        }
        stacks.count(converted, weight);
        long still = kind == Kind.WAIT ? seen.durationNanos() : activity == Activity.RUNNING ? 0 : seen.stillNanos;
        StackSample sample = new StackSample(
                seen.threadId, seen.thread, span, activity, stack, count, weight, 0, still, blocker(seen));
        return new Stretch(sample, from, to, kind == Kind.WAIT);
    }

    private long waitingUntil(Observation seen) {
        return waitingUntil.getOrDefault(seen.threadId, 0L);
    }

    private void noteWait(Observation seen, long sentNanos) {
        if (waitingUntil.size() >= MAX_THREADS) {
            waitingUntil.values().removeIf(end -> end < sentNanos);
        }
        // A wait that comes late must not hide the earlier ones of its thread that come after it.
        if (waitingUntil.size() < MAX_THREADS && !settings.hasWallSamples() && seen.endNanos >= sentNanos) {
            waitingUntil.merge(seen.threadId, seen.endNanos, Math::max);
        }
    }

    private StackSample.@Nullable Blocker blocker(Observation seen) {
        if (seen.lock.isEmpty()) {
            return null;
        }
        CallStack ownerStack = stacks.convert(seen.ownerStack).stack();
        return new StackSample.Blocker(
                seen.lock, seen.owner, ofWait(seen.ownerActivity, ownerStack), ownerStack, false);
    }

    private static Activity ofWait(@Nullable Activity stated, CallStack stack) {
        return stated != null ? stated : ActivityClassifier.classify(Thread.State.WAITING, stack, 0);
    }

    /** The JDK's own native code that is not I/O, such as compression, runs however long it takes. */
    private static Activity inNative(CallStack stack, long stillNanos) {
        Activity moving = ActivityClassifier.classify(Thread.State.RUNNABLE, stack, 0);
        boolean computes = moving == Activity.RUNNING && stack.top().className().startsWith("java.util.zip.");
        // A loop of short calls also looks still for a while, so a thread has to stay four times as long as a live one.
        return computes ? moving : ActivityClassifier.classify(Thread.State.RUNNABLE, stack, stillNanos / 4);
    }

    private static Activity sleeping(JfrStacks.Converted converted, long stillNanos) {
        Activity activity = ActivityClassifier.classify(Thread.State.RUNNABLE, converted.stack(), stillNanos);
        return activity != Activity.RUNNING
                ? activity
                : Objects.requireNonNullElse(converted.blockedAs(), Activity.WAITING);
    }

    /** The threads that make the recording are no part of the program. */
    static boolean isRecorders(Observation seen) {
        return seen.thread.startsWith("JFR ") || seen.thread.equals("Attach Listener");
    }

    private static boolean isInOut(Activity activity) {
        return activity == Activity.NETWORK || activity == Activity.FILE;
    }

    /** A library's thread that waits is waiting for work, unless the application's frames were cut off its stack. */
    private static boolean isIdle(Activity activity, JfrStacks.Converted converted) {
        boolean waits = activity == Activity.WAITING || activity == Activity.SLEEP || activity == Activity.NETWORK;
        return activity == Activity.IDLE
                || (waits
                        && !converted.cut()
                        && converted.stack().toApplication().isEmpty());
    }
}

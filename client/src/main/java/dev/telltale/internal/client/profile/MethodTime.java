package dev.telltale.internal.client.profile;

import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One method's share of some samples.
 *
 * @param at its line with the most time
 * @param totalNanos the time in which it was on the stack. A recursive method counts once
 * @param selfNanos the time in which it was the frame to look at: for the application's methods, that includes the
 *     libraries that it called
 * @param states its own time, by what the threads were doing
 */
public record MethodTime(CodeLocation at, long samples, long totalNanos, long selfNanos, Map<Activity, Long> states) {
    private static final class Sum {
        final Map<CodeLocation, Long> lines = new HashMap<>(2);
        final Map<CodeLocation, Long> ownLines = new HashMap<>(2);
        final Map<Activity, Long> states = new EnumMap<>(Activity.class);
        long samples;
        long totalNanos;
        long selfNanos;
    }

    /**
     * The application's methods first, and then by their own time.
     *
     * @param allFrames whether to list the methods of libraries too, each with only the time in which it was innermost
     */
    public static List<MethodTime> of(Collection<StackSample> samples, boolean allFrames) {
        Map<String, Sum> sums = new HashMap<>();
        for (StackSample sample : samples) {
            CallStack stack = allFrames ? sample.stack() : sample.stack().toSite();
            Set<String> seen = new HashSet<>();
            for (CodeLocation frame : stack.frames()) {
                boolean innermost = seen.isEmpty();
                if ((allFrames || innermost || frame.isApplication()) && seen.add(frame.qualifiedMethod())) {
                    Sum sum = sums.computeIfAbsent(frame.qualifiedMethod(), name -> new Sum());
                    sum.samples += sample.count();
                    sum.totalNanos += sample.weightNanos();
                    (innermost ? sum.ownLines : sum.lines).merge(frame, sample.weightNanos(), Long::sum);
                    if (innermost) {
                        sum.selfNanos += sample.weightNanos();
                        sum.states.merge(sample.activity(), sample.weightNanos(), Long::sum);
                    }
                }
            }
        }
        return sums.values().stream()
                .map(sum -> new MethodTime(
                        Collections.max(
                                        (sum.ownLines.isEmpty() ? sum.lines : sum.ownLines).entrySet(),
                                        Map.Entry.comparingByValue())
                                .getKey(),
                        sum.samples,
                        sum.totalNanos,
                        sum.selfNanos,
                        sum.states))
                .sorted(Comparator.comparing((MethodTime method) -> !allFrames && !method.at.isApplication())
                        .thenComparingLong(method -> -method.selfNanos)
                        .thenComparingLong(method -> -method.totalNanos)
                        .thenComparing(method -> method.at.qualifiedMethod()))
                .toList();
    }

    /** What {@code trace} takes for this method. A lambda's body is traced through the method that it is written in. */
    public String traceTarget() {
        return traceTarget(at);
    }

    /** As {@link #traceTarget()}, for the method of any frame. */
    public static String traceTarget(CodeLocation at) {
        String method = at.method();
        if (method.startsWith("lambda$") && method.lastIndexOf('$') > "lambda$".length()) {
            method = method.substring("lambda$".length(), method.lastIndexOf('$'));
        }
        return at.className() + "#" + (method.equals("<init>") ? "new" : method);
    }
}

package dev.telltale.internal.client.profile;

import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The samples of one activity at one place in the code. A wait is placed by its line. Running time is placed by its
 * method, since a sample shows running code only where the JVM can stop it, which may be in a caller. Time with no frame
 * of the application is placed by its library.
 *
 * @param site the stack up to that place, from the sample that weighs most
 * @param count how many samples
 * @param under the call that the place makes in most of these samples, if there is one
 * @param samples the heaviest first
 */
public record SiteTime(
        Activity activity,
        CallStack site,
        long count,
        long nanos,
        @Nullable CodeLocation under,
        List<StackSample> samples) {

    private record Key(Activity activity, String place) {}

    /** The heaviest first. All GC pauses are one group: the code that they stop did not cause them. */
    public static List<SiteTime> group(Collection<StackSample> samples) {
        Map<Key, List<StackSample>> groups = new HashMap<>();
        for (StackSample sample : samples) {
            groups.computeIfAbsent(new Key(sample.activity(), place(sample)), key -> new ArrayList<>())
                    .add(sample);
        }
        return groups.values().stream()
                .map(SiteTime::of)
                .sorted(Comparator.comparingLong(SiteTime::nanos).reversed().thenComparing(SiteTime::describe))
                .toList();
    }

    /** The frame to look at; null for a GC pause, and where the stack was not kept. */
    public @Nullable CodeLocation at() {
        return site.isEmpty() ? null : site.top();
    }

    /** What happens and where, without the line: "sleeping in Cart.total", or "running in or under Prices.round". */
    public String describe() {
        CodeLocation at = at();
        if (at == null) {
            return activity.phrase();
        } else if (!at.isApplication()) {
            return activity.phrase() + " in " + Libraries.of(at);
        }
        return activity.phrase() + (activity == Activity.RUNNING ? " in or under " : " in ") + at.shortMethod();
    }

    /** What the holders of the lock or the pool were doing meanwhile, the heaviest first. Empty if none was seen. */
    public List<SiteTime> holders() {
        return holdersOf(samples);
    }

    /** As {@link #holders}, for any samples. */
    public static List<SiteTime> holdersOf(List<StackSample> samples) {
        List<StackSample> holders = new ArrayList<>();
        for (StackSample sample : samples) {
            StackSample.Blocker blocker = sample.blocker();
            if (blocker != null && !blocker.holderStack().isEmpty()) {
                holders.add(new StackSample(
                        0,
                        blocker.holder(),
                        0,
                        blocker.holderActivity(),
                        blocker.holderStack(),
                        sample.count(),
                        sample.weightNanos(),
                        0,
                        0,
                        null));
            }
        }
        return group(holders);
    }

    private static String place(StackSample sample) {
        CallStack site = sample.stack().toSite();
        if (site.isEmpty() || sample.activity() == Activity.GC) {
            return "";
        }
        CodeLocation top = site.top();
        if (sample.activity() == Activity.LOCK) {
            // The interpreter gives the line after a "synchronized", and compiled code the line itself.
            return top.qualifiedMethod();
        } else if (sample.activity() != Activity.RUNNING) {
            return top.toString();
        }
        return top.isApplication() ? top.qualifiedMethod() : Libraries.of(top);
    }

    private static SiteTime of(List<StackSample> samples) {
        samples.sort(Comparator.comparingLong(StackSample::weightNanos).reversed());
        Activity activity = samples.get(0).activity();
        long count = samples.stream().mapToLong(StackSample::count).sum();
        long nanos = samples.stream().mapToLong(StackSample::weightNanos).sum();
        if (activity == Activity.GC || samples.get(0).stack().isEmpty()) {
            return new SiteTime(activity, CallStack.EMPTY, count, nanos, null, samples);
        }
        if (activity == Activity.RUNNING
                && samples.get(0).stack().toApplication().isEmpty()) {
            return new SiteTime(activity, hotPath(samples, nanos), count, nanos, null, samples);
        }
        CodeLocation most =
                heaviest(samples, sample -> sample.stack().toSite().top()).getKey();
        CodeLocation line = samples.stream()
                .map(sample -> sample.stack().toSite().top())
                .filter(frame -> activity == Activity.LOCK && frame.line() == most.line() - 1)
                .findFirst()
                .orElse(most);
        List<StackSample> atLine = samples.stream()
                .filter(sample -> sample.stack().toSite().top().equals(line))
                .toList();
        CallStack site = heaviest(atLine, sample -> sample.stack().toSite()).getKey();
        Map.Entry<String, Long> callee =
                heaviest(samples, sample -> callee(sample.stack()).qualifiedMethod());
        CodeLocation under = samples.stream()
                .map(sample -> callee(sample.stack()))
                .filter(frame -> !frame.className().isEmpty()
                        && callee.getValue() * 2 > nanos
                        && frame.qualifiedMethod().equals(callee.getKey()))
                .findFirst()
                .orElse(null);
        return new SiteTime(activity, site, count, nanos, under, samples);
    }

    /**
     * A library's time is spread over many methods, so its place is the innermost one that has half of it in or under it.
     * The method with the most samples of its own might have only two.
     */
    private static CallStack hotPath(List<StackSample> samples, long nanos) {
        String library = Libraries.of(samples.get(0).stack().toSite().top());
        Map<String, Long> totals = new HashMap<>();
        Map<String, CallStack> stacks = new HashMap<>();
        for (StackSample sample : samples) {
            Set<String> seen = new HashSet<>();
            for (CallStack part = sample.stack().toSite(); !part.isEmpty(); part = part.caller()) {
                String method = part.top().qualifiedMethod();
                if (part.top().className().startsWith(library) && seen.add(method)) {
                    totals.merge(method, sample.weightNanos(), Long::sum);
                    stacks.putIfAbsent(method, part);
                }
            }
        }
        long enough = Math.min(
                nanos / 2,
                totals.values().stream().mapToLong(Long::longValue).max().orElse(0));
        return stacks.entrySet().stream()
                .filter(method -> totals.getOrDefault(method.getKey(), 0L) >= enough)
                .min(Comparator.comparingLong(
                                (Map.Entry<String, CallStack> method) -> totals.getOrDefault(method.getKey(), 0L))
                        .thenComparingInt(method -> -method.getValue().depth()))
                .map(Map.Entry::getValue)
                .orElse(samples.get(0).stack().toSite());
    }

    /** The frame that the site calls, or one with no class if the site is the innermost frame. */
    private static CodeLocation callee(CallStack stack) {
        int depth = stack.toSite().depth() + 1;
        CallStack part = stack;
        while (part.depth() > depth) {
            part = part.caller();
        }
        return part.depth() == depth ? part.top() : CodeLocation.CUT;
    }

    private static <T> Map.Entry<T, Long> heaviest(List<StackSample> samples, Function<StackSample, T> key) {
        Map<T, Long> nanos = new LinkedHashMap<>();
        samples.forEach(sample -> nanos.merge(key.apply(sample), sample.weightNanos(), Long::sum));
        return Collections.max(nanos.entrySet(), Map.Entry.comparingByValue());
    }
}

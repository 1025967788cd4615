package dev.telltale.internal.client.profile;

import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Threads that do the same thing at the same place.
 *
 * @param name the threads' name, with a star for the number if there are several
 * @param threads the busiest first
 */
public record ThreadGrouping(String name, List<ThreadSnapshot> threads) {
    private record Key(String name, Activity activity, String place, String span, String lock, long deadlockedId) {}

    /** Deadlocks come first, then blocked and busy threads, and idle ones last. */
    public static List<ThreadGrouping> of(List<ThreadSnapshot> threads) {
        Map<Key, List<ThreadSnapshot>> groups = new LinkedHashMap<>();
        for (ThreadSnapshot thread : threads.stream()
                .sorted(Comparator.comparingDouble(each -> -each.cpu()))
                .toList()) {
            groups.computeIfAbsent(keyOf(thread), each -> new ArrayList<>()).add(thread);
        }
        return groups.entrySet().stream()
                .map(group -> new ThreadGrouping(
                        group.getValue().size() == 1 ? group.getValue().get(0).name() : group.getKey().name,
                        group.getValue()))
                .sorted(Comparator.comparingInt(ThreadGrouping::rank)
                        .thenComparingDouble(group -> -group.cpu())
                        .thenComparing(ThreadGrouping::name))
                .toList();
    }

    /** Identifies the group from one list of threads to the next. */
    public Object key() {
        return keyOf(first());
    }

    /** The idle threads of these groups by name alone, wherever they wait. The largest group is first. */
    public static List<ThreadGrouping> idleByName(List<ThreadGrouping> groups) {
        List<ThreadSnapshot> idle = groups.stream()
                .filter(ThreadGrouping::isIdle)
                .flatMap(group -> group.threads.stream())
                .toList();
        return split(idle, thread -> Workload.ofThread(thread.name())).stream()
                .sorted(Comparator.comparingInt(group -> -group.threads.size()))
                .toList();
    }

    /** This group, divided so that the threads of each part have the same frames throughout. */
    public List<ThreadGrouping> byWholeStack() {
        return split(threads, ThreadSnapshot::stack);
    }

    /** The thread that stands for the group. */
    public ThreadSnapshot first() {
        return threads.get(0);
    }

    /** The cores that the threads use together; -1 if unknown. */
    public double cpu() {
        return first().cpu() < 0
                ? -1
                : threads.stream()
                        .mapToDouble(thread -> Math.max(0, thread.cpu()))
                        .sum();
    }

    /** Whether the threads wait for work, or are a library's and wait outside any span. */
    public boolean isIdle() {
        return rank() == 4;
    }

    private static Key keyOf(ThreadSnapshot thread) {
        CallStack site = thread.stack().toSite();
        // A running thread's line changes all the time, which would make groups come and go.
        String place = site.isEmpty()
                ? ""
                : thread.activity() == Activity.RUNNING || thread.activity() == Activity.LOCK
                        ? site.top().qualifiedMethod()
                        : site.top().toString();
        return new Key(
                Workload.ofThread(thread.name()).name(),
                thread.activity(),
                place,
                thread.span(),
                thread.lock(),
                thread.deadlock() ? thread.id() : -1);
    }

    private static List<ThreadGrouping> split(List<ThreadSnapshot> threads, Function<ThreadSnapshot, Object> key) {
        Map<Object, List<ThreadSnapshot>> parts = new LinkedHashMap<>();
        threads.forEach(thread -> parts.computeIfAbsent(key.apply(thread), each -> new ArrayList<>())
                .add(thread));
        return parts.values().stream()
                .map(part -> new ThreadGrouping(
                        part.size() == 1
                                ? part.get(0).name()
                                : Workload.ofThread(part.get(0).name()).name(),
                        part))
                .toList();
    }

    private int rank() {
        ThreadSnapshot thread = first();
        if (thread.deadlock()) {
            return 0;
        }
        boolean atWork = thread.spanId() != 0 || !thread.stack().toApplication().isEmpty();
        return switch (thread.activity()) {
            case LOCK, POOL -> 1;
            case RUNNING, FILE, GC -> 2;
            case NETWORK, SLEEP, WAITING -> atWork ? 3 : 4;
            case IDLE -> 4;
        };
    }
}

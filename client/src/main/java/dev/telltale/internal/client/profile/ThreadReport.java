package dev.telltale.internal.client.profile;

import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A program's threads, with the holders of what they wait for.
 *
 * @param holders by the id of the thread that waits
 */
public record ThreadReport(List<ThreadSnapshot> threads, Map<Long, Holder> holders) {
    /** A thread that has had no sample for this long before the last one has ended or become idle. */
    private static final long RECENT_NANOS = 2_000_000_000L;

    /** The thread that holds a lock or a connection, and what it is doing meanwhile. */
    public record Holder(String name, Activity activity, CallStack stack) {}

    /** From a running program's answer. */
    public static ThreadReport of(List<ThreadSnapshot> threads) {
        Map<Long, ThreadSnapshot> byId = new HashMap<>();
        threads.forEach(thread -> byId.put(thread.id(), thread));
        Map<Long, Holder> holders = new HashMap<>();
        for (ThreadSnapshot thread : threads) {
            ThreadSnapshot owner = byId.get(thread.ownerId());
            if (owner != null) {
                holders.put(thread.id(), new Holder(owner.name(), owner.activity(), owner.stack()));
            }
        }
        return new ThreadReport(threads, holders);
    }

    /**
     * From the last samples of a recording. Idle threads are not sampled, so they are missing.
     *
     * @param spanNames gives the name of a span by its id, or empty text
     */
    public static ThreadReport ofLastSamples(Profile profile, LongFunction<String> spanNames) {
        long endNanos = profile.threads().stream()
                .mapToLong(Profile.ThreadStatus::timeNanos)
                .max()
                .orElse(0);
        List<ThreadSnapshot> threads = new ArrayList<>();
        Map<Long, Holder> holders = new HashMap<>();
        for (Profile.ThreadStatus status : profile.threads()) {
            if (endNanos - status.timeNanos() > RECENT_NANOS) {
                continue;
            }
            StackSample sample = status.sample();
            StackSample.Blocker blocker = sample.blocker();
            threads.add(new ThreadSnapshot(
                    sample.threadId(),
                    sample.thread(),
                    false,
                    sample.activity(),
                    -1,
                    sample.span() == 0 ? "" : spanNames.apply(sample.span()),
                    sample.span(),
                    blocker == null ? "" : blocker.lock(),
                    blocker == null ? "" : blocker.holder(),
                    -1,
                    blocker != null && blocker.deadlock(),
                    sample.stack()));
            if (blocker != null && !blocker.holder().isEmpty()) {
                holders.put(
                        sample.threadId(),
                        new Holder(blocker.holder(), blocker.holderActivity(), blocker.holderStack()));
            }
        }
        return new ThreadReport(threads, holders);
    }

    /**
     * Only the threads with this name, or those of the group with this name. If there are none, those whose name ends
     * in the text, and then those whose name contains it, in any case. A star stands for any text.
     */
    public ThreadReport named(String text) {
        ThreadReport found = only(thread -> Wildcards.matches(text, thread.name()));
        String lower = text.toLowerCase(Locale.ROOT);
        for (String pattern : List.of("*" + lower, "*" + lower + "*")) {
            if (found.threads.isEmpty()) {
                found = only(thread -> Wildcards.matches(pattern, thread.name().toLowerCase(Locale.ROOT)));
            }
        }
        return found;
    }

    /** Only the threads that pass. Their fields are name (or thread), id, state, cpu, span, at, lock and owner. */
    public ThreadReport passing(Filter filter) {
        return only(thread -> filter.test(key -> field(thread, key)));
    }

    /** The line that the thread is at, as in a stack trace; empty if it has no stack. */
    public static String lineOf(ThreadSnapshot thread) {
        CallStack site = thread.stack().toSite();
        return site.isEmpty() ? "" : site.top().toString();
    }

    private ThreadReport only(Predicate<ThreadSnapshot> wanted) {
        return new ThreadReport(threads.stream().filter(wanted).toList(), holders);
    }

    private static @Nullable Object field(ThreadSnapshot thread, String key) {
        Object value = switch (key) {
            case "name", "thread" -> thread.name();
            case "id" -> thread.id();
            case "state" -> thread.activity().id();
            case "cpu" -> thread.cpu() < 0 ? "" : thread.cpu();
            case "span" -> thread.span();
            case "at" -> lineOf(thread);
            case "lock" -> thread.lock();
            case "owner" -> thread.owner();
            case "deadlock" -> thread.deadlock();
            default -> "";
        };
        return value.equals("") ? null : value;
    }
}

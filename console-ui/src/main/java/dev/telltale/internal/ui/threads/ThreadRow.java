package dev.telltale.internal.ui.threads;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.profile.ThreadGrouping;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One row of the table: a thread, or a group of alike ones.
 *
 * @param key identifies the row from one list to the next
 */
record ThreadRow(Object key, ThreadGrouping group) {
    /** In the order of the groups, so deadlocks come first. */
    static List<ThreadRow> of(List<ThreadSnapshot> threads, boolean grouped) {
        List<ThreadRow> rows = new ArrayList<>();
        for (ThreadGrouping group : ThreadGrouping.of(threads)) {
            if (grouped) {
                rows.add(new ThreadRow(group.key(), group));
            } else {
                group.threads()
                        .forEach(each ->
                                rows.add(new ThreadRow(each.id(), new ThreadGrouping(each.name(), List.of(each)))));
            }
        }
        return rows;
    }

    /** Whether a thread's name, span, state, lock or any frame contains a text, which must be in lower case. */
    static boolean matches(ThreadSnapshot thread, String text) {
        Predicate<String> contains = value -> value.toLowerCase(Locale.ROOT).contains(text);
        return Stream.of(
                                thread.name(),
                                Workload.ofThread(thread.name()).name(),
                                thread.span(),
                                state(thread),
                                thread.lock())
                        .anyMatch(contains)
                || thread.stack().anyMatch(frame -> contains.test(frame.qualifiedMethod()));
    }

    static String state(ThreadSnapshot thread) {
        return thread.deadlock() ? "deadlocked" : thread.activity().phrase();
    }

    static String cpu(double cores) {
        return cores < 0 ? DisplayFormats.NONE : Math.round(100 * cores) + "%";
    }

    ThreadSnapshot thread() {
        return group.first();
    }

    String name() {
        int size = group.threads().size();
        return size == 1 ? group.name() : DisplayFormats.count(size) + " \u00d7 " + group.name();
    }

    /** The application's line. Where it has none, the library's method. */
    String line() {
        CallStack site = thread().stack().toSite();
        if (site.isEmpty()) {
            return "";
        }
        CodeLocation at = site.top();
        return at.shortMethod() + (at.isApplication() && at.line() > 0 ? ":" + at.line() : "");
    }

    /** The holder of the lock, or the lock's class if the holder is unknown. */
    String heldBy() {
        String lock = thread().lock();
        return !thread().owner().isEmpty() || lock.isEmpty()
                ? thread().owner()
                : "unknown (" + lock.substring(lock.lastIndexOf('.') + 1).replaceFirst("@.*", "") + ")";
    }

    /** The style class of its texts. */
    String tone() {
        return thread().deadlock() ? Styles.DANGER : group.isIdle() ? "muted" : "";
    }

    boolean contains(long threadId) {
        return group.threads().stream().anyMatch(each -> each.id() == threadId);
    }
}

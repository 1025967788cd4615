package dev.telltale.internal.ui.threads;

import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.Usage;
import dev.telltale.internal.client.reply.ThreadList;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that the Threads view shows at one moment. */
public final class ThreadsSnapshot {
    /** A thread whose last sample is this much older than the newest was no longer at work. */
    private static final long RECENT_NANOS = 1_000_000_000;

    final Map<Long, ThreadSnapshot> byId = new HashMap<>();
    final List<ThreadRow> rows;
    final List<Usage> seconds;

    /** Whether the threads are the program's own answer. Otherwise they are the last samples. */
    final boolean isAnswer;

    final String summary;

    /**
     * @param answer null to list the threads as they were last sampled
     * @param search in lower case
     */
    ThreadsSnapshot(Profile profile, @Nullable ThreadList answer, boolean grouped, String search) {
        long lastNanos = profile.threads().stream()
                .mapToLong(Profile.ThreadStatus::timeNanos)
                .max()
                .orElse(0);
        List<ThreadSnapshot> threads = answer != null
                ? answer.threads()
                : profile.threads().stream()
                        .filter(status -> lastNanos - status.timeNanos() <= RECENT_NANOS)
                        .map(status -> thread(status.sample()))
                        .toList();
        threads.forEach(thread -> byId.put(thread.id(), thread));
        List<ThreadSnapshot> found = threads.stream()
                .filter(thread -> search.isEmpty() || ThreadRow.matches(thread, search))
                .toList();
        rows = ThreadRow.of(found, grouped);
        seconds = profile.seconds();
        isAnswer = answer != null;
        String count = (search.isEmpty() ? "" : DisplayFormats.count(found.size()) + " of ")
                + DisplayFormats.count(threads.size(), "thread");
        if (answer != null) {
            summary = count
                    + (answer.omitted() == 0 ? "" : ", and " + DisplayFormats.count(answer.omitted()) + " not listed");
        } else {
            summary = threads.isEmpty()
                    ? ""
                    : count + " at work when last sampled, at "
                            + DisplayFormats.time(lastNanos).substring(0, 8) + ". Idle threads are not sampled.";
        }
    }

    long deadlocked() {
        return byId.values().stream().filter(ThreadSnapshot::deadlock).count();
    }

    /** The thread that holds what this one waits for. A sample knows it only by its name. */
    @Nullable
    ThreadSnapshot holderOf(ThreadSnapshot thread) {
        if (isAnswer || thread.owner().isEmpty()) {
            return byId.get(thread.ownerId());
        }
        return byId.values().stream()
                .filter(each -> each.name().equals(thread.owner()))
                .findFirst()
                .orElse(null);
    }

    private static ThreadSnapshot thread(StackSample sample) {
        StackSample.Blocker blocker = sample.blocker();
        return new ThreadSnapshot(
                sample.threadId(),
                sample.thread(),
                false,
                sample.activity(),
                -1,
                "",
                sample.span(),
                blocker == null ? "" : blocker.lock(),
                blocker == null ? "" : blocker.holder(),
                -1,
                blocker != null && blocker.deadlock(),
                sample.stack());
    }
}

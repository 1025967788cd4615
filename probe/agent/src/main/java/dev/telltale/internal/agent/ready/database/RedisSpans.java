package dev.telltale.internal.agent.ready.database;

import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes {@code redis.command} the same for every blocking Redis client. Each integration has one. A command is either one
 * call, or is sent first and read later, as in a pipeline. Then its span is the wait for the replies.
 */
public final class RedisSpans {
    /** How many different commands of a pipeline are named. */
    public static final int MAX_NAMES = 8;

    private final SpanHandle type = SpanHandle.declare("redis.command", "telltale-agent");
    private final WeakTable<Unanswered> unanswered = new WeakTable<>();

    /** What has been sent on a connection since its last read. */
    private record Unanswered(long threadId, Set<String> names) {}

    public RedisSpans() {
        type.describe("A Redis command, or a pipeline, which also measures batch: its number of commands")
                .describeMetadata("command", "Its name, or the names in a pipeline. Keys and values are left out");
    }

    public SpanHandle type() {
        return type;
    }

    /** Starts the span of a call that sends one command and waits for its reply. */
    public ExitHook execute(@Nullable Object[] thread, String command) {
        return begin(thread, type.newSpan(), command);
    }

    /** Notes a command whose reply will be read later. */
    public void sent(Object connection, String command) {
        long threadId = Thread.currentThread().getId();
        Unanswered sent = unanswered.get(connection);
        if (sent == null || sent.threadId != threadId) {
            sent = new Unanswered(threadId, new LinkedHashSet<>());
            unanswered.put(connection, sent);
        }
        if (sent.names.size() < MAX_NAMES) {
            sent.names.add(command);
        }
    }

    /**
     * Starts the span of a wait for the replies to what was {@link #sent}.
     *
     * @param batch the number of commands in a pipeline, or 0 for a single reply
     */
    public @Nullable ExitHook awaitReplies(@Nullable Object[] thread, Object connection, long batch) {
        Unanswered sent = unanswered.remove(connection);
        if (!type.enabled()) {
            return null;
        } else if (batch > 0) {
            String names = sent == null ? "PIPELINE" : String.join(" ", sent.names);
            return begin(thread, type.newSpan().measure("batch", batch), names);
        }
        // A subscriber that waits for messages has sent nothing, or another thread sent it.
        return sent == null || sent.threadId != Thread.currentThread().getId()
                ? null
                : execute(thread, String.join(" ", sent.names));
    }

    private static ExitHook begin(@Nullable Object[] thread, LiveSpan unstarted, String command) {
        LiveSpan span = DatabaseCall.start(unstarted.with("command", command), command.hashCode());
        return new DatabaseCall() {
            @Override
            protected void finish(@Nullable Object result, @Nullable Throwable error) {
                span.endAt(error == null ? null : withoutArguments(error), System.nanoTime());
            }
        }.begin(thread);
    }

    /** Takes the bytes that a client sends for a command. Those of a custom command may go on with its arguments. */
    public static String commandName(@Nullable Object raw) {
        String text = raw instanceof byte[] bytes ? new String(bytes, StandardCharsets.UTF_8) : "";
        return text.split(" ", 2)[0].toUpperCase(Locale.ROOT);
    }

    /** Redis repeats the arguments of a command that it does not know. */
    public static String withoutArguments(String error) {
        int arguments = error.indexOf(", with args beginning");
        return arguments < 0 ? error : error.substring(0, arguments);
    }

    private static Throwable withoutArguments(Throwable error) {
        String message = String.valueOf(error.getMessage());
        String clean = withoutArguments(message);
        if (clean.equals(message)) {
            return error;
        }
        try {
            Throwable copy = error.getClass().getConstructor(String.class).newInstance(clean);
            copy.setStackTrace(error.getStackTrace());
            return copy;
        } catch (ReflectiveOperationException noSuchConstructor) {
            return new IllegalStateException(clean);
        }
    }
}

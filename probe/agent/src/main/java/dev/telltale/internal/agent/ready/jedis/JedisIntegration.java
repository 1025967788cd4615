package dev.telltale.internal.agent.ready.jedis;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.database.DatabaseCall;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.ready.integration.ReadySite;
import dev.telltale.internal.agent.ready.integration.ReflectiveMethod;
import dev.telltale.internal.agent.ready.integration.WeakTable;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * {@code redis.command}, for Jedis 4 and newer. Most commands are one call of {@code executeCommand}. Pipelines,
 * transactions and a few commands are sent first and read later: their span is the wait for the replies.
 */
public final class JedisIntegration extends ReadySite {
    public static final Integration INTEGRATION = new Integration(
            "jedis", "Jedis", IntegrationKind.REDIS, setup -> setup.weave(new JedisIntegration().rule()));

    private static final String CONNECTION = "redis.clients.jedis.Connection";
    private static final int MAX_NAMES = 8;
    private static final ReflectiveMethod ARGUMENTS = new ReflectiveMethod("getArguments", 0);
    private static final ReflectiveMethod COMMAND = new ReflectiveMethod("getCommand", 0);
    private static final ReflectiveMethod RAW = new ReflectiveMethod("getRaw", 0);

    private final WeakTable<Unanswered> unanswered = new WeakTable<>();

    /** What has been sent on a connection since its last read. */
    private record Unanswered(long threadId, Set<String> names) {}

    private JedisIntegration() {
        super(SpanHandle.declare("redis.command", "telltale-agent"));
        type.describe("A Redis command, or a pipeline, which also measures batch: its number of commands")
                .describeMetadata("command", "Its name, or the names in a pipeline. Keys and values are left out");
    }

    private MethodMatchRule rule() {
        return new MethodMatchRule()
                .add(CONNECTION, this, "executeCommand(")
                .add(CONNECTION, new SendHook(), "sendCommand(Lredis/clients/jedis/CommandArguments;")
                .add(CONNECTION, new ReplyHook(), "getMany(I", "readProtocolWithCheckingBroken()");
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        // A caching connection may answer by itself. If it does not, it sends and reads, which the other hooks see.
        return DatabaseCall.active(thread) != null
                        || !type.enabled()
                        || self == null
                        || arguments[0] == null
                        || self.getClass().getName().endsWith(".CacheConnection")
                ? null
                : call(thread, type.newSpan(), name(arguments[0]));
    }

    private final class SendHook extends EntryHook {
        @Override
        protected @Nullable ExitHook enter(
                @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
                throws ReflectiveOperationException {
            if (DatabaseCall.active(thread) == null && self != null && arguments[0] != null) {
                long threadId = Thread.currentThread().getId();
                Unanswered sent = unanswered.get(self);
                if (sent == null || sent.threadId != threadId) {
                    sent = new Unanswered(threadId, new LinkedHashSet<>());
                    unanswered.put(self, sent);
                }
                if (sent.names.size() < MAX_NAMES) {
                    sent.names.add(name(arguments[0]));
                }
            }
            return null;
        }
    }

    private final class ReplyHook extends EntryHook {
        @Override
        protected @Nullable ExitHook enter(
                @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
            if (DatabaseCall.active(thread) != null || self == null) {
                return null;
            }
            Unanswered sent = unanswered.remove(self);
            if (!type.enabled()) {
                return null;
            } else if (arguments.length > 0 && arguments[0] instanceof Integer count && count > 0) {
                String names = sent == null ? "PIPELINE" : String.join(" ", sent.names);
                return call(thread, type.newSpan().measure("batch", count.longValue()), names);
            }
            // A subscriber that waits for messages has sent nothing, or another thread sent it.
            return sent == null || sent.threadId != Thread.currentThread().getId()
                    ? null
                    : call(thread, type.newSpan(), String.join(" ", sent.names));
        }
    }

    private static ExitHook call(@Nullable Object[] thread, LiveSpan unstarted, String command) {
        LiveSpan span = DatabaseCall.start(unstarted.with("command", command), command.hashCode());
        return new DatabaseCall() {
            @Override
            protected void finish(@Nullable Object result, @Nullable Throwable error) {
                span.endAt(error == null ? null : withoutArguments(error), System.nanoTime());
            }
        }.begin(thread);
    }

    /** Takes a {@code CommandObject}, its {@code CommandArguments} or their {@code ProtocolCommand}. */
    private static String name(@Nullable Object given) throws ReflectiveOperationException {
        Object arguments = ARGUMENTS.existsOn(given) ? ARGUMENTS.call(given) : given;
        Object command = COMMAND.existsOn(arguments) ? COMMAND.call(arguments) : arguments;
        byte[] raw = Objects.requireNonNullElse((byte[]) RAW.call(command), new byte[0]);
        return new String(raw, StandardCharsets.UTF_8).split(" ", 2)[0].toUpperCase(Locale.ROOT);
    }

    /** Redis repeats the arguments of a command that it does not know. */
    private static Throwable withoutArguments(Throwable error) {
        String message = String.valueOf(error.getMessage());
        int arguments = message.indexOf(", with args beginning");
        if (arguments < 0) {
            return error;
        }
        try {
            Throwable copy = error.getClass().getConstructor(String.class).newInstance(message.substring(0, arguments));
            copy.setStackTrace(error.getStackTrace());
            return copy;
        } catch (ReflectiveOperationException noSuchConstructor) {
            return new IllegalStateException(message.substring(0, arguments));
        }
    }
}

package dev.telltale.internal.agent.ready.jedis;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.database.DatabaseCall;
import dev.telltale.internal.agent.ready.database.RedisSpans;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import org.jspecify.annotations.Nullable;

/**
 * Jedis 4 and newer. Most commands are one call of {@code executeCommand}. Pipelines, transactions and a few commands
 * are sent first and read later.
 */
public final class JedisIntegration {
    public static final Integration INTEGRATION = new Integration(
            "jedis", "Jedis", IntegrationKind.REDIS, setup -> setup.weave(new JedisIntegration().rule()));

    private static final String CONNECTION = "redis.clients.jedis.Connection";
    private static final ReflectiveMethod ARGUMENTS = new ReflectiveMethod("getArguments", 0);
    private static final ReflectiveMethod COMMAND = new ReflectiveMethod("getCommand", 0);
    private static final ReflectiveMethod RAW = new ReflectiveMethod("getRaw", 0);

    private final RedisSpans spans = new RedisSpans();

    private JedisIntegration() {}

    private MethodMatchRule rule() {
        return new MethodMatchRule()
                .add(CONNECTION, HookAction.spanHook(spans.type(), this::execute), "executeCommand(")
                .add(CONNECTION, HookAction.hook(this::send), "sendCommand(Lredis/clients/jedis/CommandArguments;")
                .add(CONNECTION, HookAction.hook(this::read), "getMany(I", "readProtocolWithCheckingBroken()");
    }

    private @Nullable ExitHook execute(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        // A caching connection may answer by itself. If it does not, it sends and reads, which the other hooks see.
        return DatabaseCall.active(thread) != null
                        || self == null
                        || arguments[0] == null
                        || self.getClass().getName().endsWith(".CacheConnection")
                ? null
                : spans.execute(thread, name(arguments[0]));
    }

    private @Nullable ExitHook send(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        if (DatabaseCall.active(thread) == null && self != null && arguments[0] != null) {
            spans.sent(self, name(arguments[0]));
        }
        return null;
    }

    private @Nullable ExitHook read(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        long batch = arguments.length > 0 && arguments[0] instanceof Integer count ? count : 0;
        return DatabaseCall.active(thread) != null || self == null ? null : spans.awaitReplies(thread, self, batch);
    }

    /** Takes a {@code CommandObject}, its {@code CommandArguments} or their {@code ProtocolCommand}. */
    private static String name(@Nullable Object given) throws ReflectiveOperationException {
        Object arguments = ARGUMENTS.existsOn(given) ? ARGUMENTS.call(given) : given;
        Object command = COMMAND.existsOn(arguments) ? COMMAND.call(arguments) : arguments;
        return RedisSpans.commandName(RAW.call(command));
    }
}

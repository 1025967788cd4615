package dev.telltale.internal.agent.ready.lettuce;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.database.RedisSpans;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import dev.telltale.internal.value.DescribedFailure;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Lettuce's synchronous, asynchronous and reactive commands. Many threads share one connection, and replies arrive on its
 * event loop. So a span starts on the thread that writes the command, and is found again by the command object.
 */
public final class LettuceIntegration {
    public static final Integration INTEGRATION =
            new Integration("lettuce", "Lettuce", IntegrationKind.REDIS, LettuceIntegration::install);

    /** Lettuce queues commands without limit while it is disconnected. */
    private static final int MAX_OPEN_CALLS = 50_000;

    private static final int MAX_WRAPPERS = 8;
    private static final String PACKAGE = "io.lettuce.core.";
    private static final String ENDPOINT = PACKAGE + "protocol.DefaultEndpoint";
    private static final String COMMAND = PACKAGE + "protocol.RedisCommand";
    private static final ReflectiveField AUTO_FLUSH = new ReflectiveField("autoFlushCommands");
    private static final ReflectiveMethod TYPE = new ReflectiveMethod("getType", 0);
    private static final ReflectiveMethod BYTES = new ReflectiveMethod("getBytes", 0);
    private static final ReflectiveMethod IS_DONE = new ReflectiveMethod("isDone", 0);
    private static final ReflectiveMethod DELEGATE = new ReflectiveMethod("getDelegate", 0);
    private static final ReflectiveMethod OUTPUT = new ReflectiveMethod("getOutput", 0);
    private static final ReflectiveMethod ERROR = new ReflectiveMethod("getError", 0);

    private final SpanHandle type = new RedisSpans().type();

    /** A command is written inside wrappers, and may be ended through any of them. So each is a key. */
    private final WeakTable<Written> written = new WeakTable<>();

    /** By endpoint: what waits for {@code flushCommands}. */
    private final WeakTable<LettuceCall> unflushed = new WeakTable<>();

    private final Set<LettuceCall> open = ConcurrentHashMap.newKeySet();

    private record Written(LettuceCall call, AtomicBoolean answered) {}

    private LettuceIntegration() {}

    private static void install(IntegrationSetup setup) {
        LettuceIntegration lettuce = new LettuceIntegration();
        setup.onStop(() -> lettuce.open.forEach(LettuceCall::abandon));
        setup.weave(lettuce.rule());
    }

    private MethodMatchRule rule() {
        return new MethodMatchRule()
                .addOwn(ENDPOINT, HookAction.spanHook(type, this::write), "write(")
                .addOwn(ENDPOINT, HookAction.hook(this::flush), "flushCommands()")
                .add(COMMAND, HookAction.hook(this::complete), "complete()V")
                .add(COMMAND, HookAction.hook(this::fail), "completeExceptionally(")
                .add(COMMAND, HookAction.hook(this::cancel), "cancel(")
                .addIfPresent(PACKAGE + "internal.Futures", HookAction.hook(this::await), "awaitOrCancel(");
    }

    private @Nullable ExitHook write(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        if (self == null || arguments[0] == null || open.size() >= MAX_OPEN_CALLS) {
            return null;
        }
        Collection<?> commands = arguments[0] instanceof Collection<?> many ? many : List.of(arguments[0]);
        if (Objects.equals(AUTO_FLUSH.get(self), true)) {
            LettuceCall call = new LettuceCall();
            addAll(call, commands);
            start(call);
        } else {
            synchronized (unflushed) {
                LettuceCall call = unflushed.get(self);
                if (call == null) {
                    call = new LettuceCall();
                    unflushed.put(self, call);
                }
                addAll(call, commands);
            }
        }
        return (same, result, error) -> {
            if (error != null) {
                for (Object command : commands) {
                    answer(command, error, false);
                }
            }
        };
    }

    private @Nullable ExitHook flush(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        LettuceCall call;
        synchronized (unflushed) {
            call = self == null ? null : unflushed.remove(self);
        }
        if (call != null && type.enabled()) {
            start(call);
        }
        return null;
    }

    private void start(LettuceCall call) {
        open.add(call);
        if (!call.start(type)) {
            open.remove(call);
        }
    }

    private void addAll(LettuceCall call, Collection<?> commands) throws ReflectiveOperationException {
        for (Object command : commands) {
            List<Object> layers = layers(command);
            // A command is written again after a reconnect or a cluster's redirect, maybe by the event loop.
            if (!layers.isEmpty()
                    && written.get(layers.get(layers.size() - 1)) == null
                    && !Objects.equals(IS_DONE.call(command), true)) {
                call.add(RedisSpans.commandName(BYTES.call(TYPE.call(command))));
                Written note = new Written(call, new AtomicBoolean());
                layers.forEach(layer -> written.put(layer, note));
            }
        }
    }

    /** The entry is the end, because the method goes on to run the program's callbacks. */
    private @Nullable ExitHook complete(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        if (self != null && written.get(self) != null) {
            Object output = OUTPUT.call(self);
            String error = output != null && ERROR.call(output) instanceof String text ? text : null;
            if (error == null) {
                answer(self, null, false);
            } else if (!isRedirect(self, error)) {
                answer(
                        self,
                        new DescribedFailure(
                                PACKAGE + "RedisCommandExecutionException", RedisSpans.withoutArguments(error)),
                        false);
            }
        }
        return null;
    }

    private @Nullable ExitHook fail(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        answer(self, (Throwable) arguments[0], false);
        return null;
    }

    /** A future is cancelled when the wait for it times out. A subscriber that has had enough is no failure. */
    private @Nullable ExitHook cancel(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        if (arguments.length == 0) {
            answer(self, null, true);
        } else {
            answer(self, new DescribedFailure("Cancelled", "The command timed out or was cancelled"), false);
        }
        return null;
    }

    /** While a synchronous call waits, its samples belong to the command. */
    private @Nullable ExitHook await(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        Written note = arguments[0] == null ? null : written.get(arguments[0]);
        LiveSpan span = note == null ? null : note.call.span();
        if (span == null) {
            return null;
        }
        SpanLink entered = SpanLink.to(span).enter();
        return (same, result, error) -> entered.exit();
    }

    private void answer(@Nullable Object command, @Nullable Throwable error, boolean cancelled)
            throws ReflectiveOperationException {
        Written note = command == null ? null : written.get(command);
        if (note != null && !note.answered.getAndSet(true)) {
            layers(command).forEach(written::remove);
            if (note.call.answered(error, cancelled)) {
                open.remove(note.call);
            }
        }
    }

    /** A cluster's client follows a redirect by itself. If it gives up, it completes the command inside the wrapper. */
    private static boolean isRedirect(Object command, String error) throws ReflectiveOperationException {
        return (error.startsWith("MOVED ") || error.startsWith("ASK "))
                && layers(command).stream()
                        .anyMatch(layer -> layer.getClass().getName().endsWith(".ClusterCommand"));
    }

    /** The command and those that it wraps, outermost first. */
    private static List<Object> layers(@Nullable Object command) throws ReflectiveOperationException {
        List<Object> layers = new ArrayList<>(4);
        Object layer = command;
        while (layer != null && layers.size() < MAX_WRAPPERS) {
            layers.add(layer);
            layer = DELEGATE.existsOn(layer) ? DELEGATE.call(layer) : null;
        }
        return layers;
    }
}

package dev.telltale.internal.agent.ready.reactor;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ResultReplacingHook;
import dev.telltale.internal.agent.reactive.ReactiveScopes;
import dev.telltale.internal.agent.reactive.Relays;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.weave.WeaveRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An ordinary operator passes a signal on in the scope in which it got it, so it needs no hook. The scope can change only
 * where a signal comes in from outside: from a scheduler, or from a source that another thread or request feeds, such as a
 * sink, a cache, a pool or a driver. Those sources give their subscriber a relay, which restores its scope.
 */
public final class ReactorIntegration implements WeaveRule {
    public static final Integration INTEGRATION =
            new Integration("reactor", "Reactor", IntegrationKind.ASYNC, ReactorIntegration::install);

    private static final String PACKAGE = "reactor.core.publisher.";

    /** The beginnings of the names of Reactor's own sources that are fed from outside. */
    private static final List<String> SOURCES = List.of(
            "Sink",
            "MonoCreate",
            "FluxCreate",
            "MonoCompletionStage",
            "MonoCache",
            "FluxReplay",
            "MonoSource",
            "FluxSource",
            "MonoFromPublisher",
            "MonoIgnorePublisher",
            "FluxRefCount",
            "FluxAutoConnect");

    /** These adapt one of Reactor's publishers to the other type, and bring nothing in from outside. */
    private static final List<String> ADAPTERS = List.of("MonoSourceFlux", "FluxSourceMono");

    private final EntryHook subscribes = HookAction.replacingHook(null, 1, (thread, publisher, arguments) -> {
        if (publisher != null && arguments[0] != null) {
            arguments[0] = Relays.keepScope(publisher, arguments[0]);
        }
        return null;
    });

    private ReactorIntegration() {}

    private static void install(IntegrationSetup setup) {
        setup.weave(new ReactorIntegration());
        setup.weave(new MethodMatchRule()
                .add(
                        "reactor.core.scheduler.Schedulers",
                        HookAction.resultHook(null, (thread, self, arguments) -> (ResultReplacingHook) (same, task) ->
                                task instanceof Runnable runnable ? ReactiveScopes.wrap(runnable) : task),
                        "onSchedule(Ljava/lang/Runnable;)Ljava/lang/Runnable;"));
    }

    @Override
    public boolean reachesJdk(String className) {
        return false;
    }

    @Override
    public boolean concerns(JavaType type) {
        String name = type.name();
        if (name.startsWith(PACKAGE)) {
            return isOwnSource(name.substring(PACKAGE.length())) && isPublisher(type);
        }
        return isPublisher(type) && !type.is(PACKAGE + "MonoOperator") && !type.is(PACKAGE + "FluxOperator");
    }

    @Override
    public @Nullable EntryHook select(JavaType type, DeclaredMethod method) {
        boolean subscribing = method.name().equals("subscribe") || method.name().equals("subscribeOrReturn");
        return subscribing && method.isVirtual() && method.descriptor().startsWith("(Lreactor/core/CoreSubscriber;)")
                ? subscribes
                : null;
    }

    private static boolean isPublisher(JavaType type) {
        return type.is(PACKAGE + "Mono") || type.is(PACKAGE + "Flux");
    }

    private static boolean isOwnSource(String name) {
        return (startsWithAny(name, SOURCES) && !startsWithAny(name, ADAPTERS))
                || name.endsWith("Processor")
                || name.equals("FluxPublish");
    }

    private static boolean startsWithAny(String name, List<String> beginnings) {
        for (String beginning : beginnings) {
            if (name.startsWith(beginning)) {
                return true;
            }
        }
        return false;
    }
}

package dev.telltale.internal.agent.ready.netty;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.reactive.ReactiveScopes;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.sample.ApplicationCode;
import java.security.CodeSource;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;

/**
 * Runs a task that is handed to one of Netty's event loops in the span that handed it over. A library's tasks are left
 * alone, because they often drain a queue that many requests share.
 */
public final class NettyTasks {
    public static final Integration INTEGRATION =
            new Integration("netty-tasks", "Netty's event loops", IntegrationKind.ASYNC, NettyTasks::install);

    private static final String PACKAGE = "io.netty.util.concurrent.";

    /** These give one message to a handler that has its own executor, or start one of Ktor's calls. */
    private static final Pattern LIBRARY_TASKS_OF_ONE_REQUEST = Pattern.compile(
            "io\\.netty\\.channel\\.AbstractChannelHandlerContext\\$[\\d$].*|io\\.ktor\\.server\\.netty\\.(http1\\.NettyHttp1|NettyApplicationCall)Handler\\$.*");

    private static final ClassValue<Boolean> FOLLOWED = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            CodeSource source = type.getProtectionDomain().getCodeSource();
            return LIBRARY_TASKS_OF_ONE_REQUEST.matcher(type.getName()).matches()
                    || (source != null
                            && !type.getName().startsWith("dev.telltale.")
                            && ApplicationCode.contains(type.getName(), String.valueOf(source.getLocation())));
        }
    };

    private NettyTasks() {}

    private static void install(IntegrationSetup setup) {
        EntryHook runnable = HookAction.replacingHook(null, 1, (thread, self, arguments) -> {
            if (arguments[0] instanceof Runnable task && FOLLOWED.get(task.getClass())) {
                arguments[0] = ReactiveScopes.wrap(task);
            }
            return null;
        });
        EntryHook callable = HookAction.replacingHook(null, 1, (thread, self, arguments) -> {
            if (arguments[0] instanceof Callable<?> task && FOLLOWED.get(task.getClass())) {
                arguments[0] = ReactiveScopes.wrap(task);
            }
            return null;
        });
        setup.weave(new MethodMatchRule()
                .add(PACKAGE + "SingleThreadEventExecutor", runnable, "execute(Ljava/lang/Runnable;)")
                .add(PACKAGE + "AbstractEventExecutor", runnable, "newTaskFor(Ljava/lang/Runnable;")
                .add(PACKAGE + "AbstractEventExecutor", callable, "newTaskFor(Ljava/util/concurrent/Callable;")
                .add(PACKAGE + "AbstractScheduledEventExecutor", runnable, "schedule(Ljava/lang/Runnable;")
                .add(PACKAGE + "AbstractScheduledEventExecutor", callable, "schedule(Ljava/util/concurrent/Callable;"));
    }
}

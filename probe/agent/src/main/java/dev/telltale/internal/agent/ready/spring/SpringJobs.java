package dev.telltale.internal.agent.ready.spring;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Each run of a {@code @Scheduled} method, as a root span. */
public final class SpringJobs {
    public static final Integration INTEGRATION =
            new Integration("spring-jobs", "Spring's scheduled jobs", IntegrationKind.SPRING, SpringJobs::install);

    private static final ReflectiveMethod METHOD = new ReflectiveMethod("getMethod", 0);
    private static final ReflectiveMethod TARGET = new ReflectiveMethod("getTarget", 0);

    private SpringJobs() {}

    private static void install(IntegrationSetup setup) {
        SpanHandle type = SpanHandle.declare("job.run", "telltale-agent");
        type.describe("One run of a scheduled method").describeMetadata("route", "Its class and method");
        HookAction runs = (thread, self, arguments) -> {
            LiveSpan span = type.newSpan()
                    .link(SpanLink.to(null))
                    .with("route", route(self))
                    .start();
            return (same, result, error) -> span.endAt(unwrapped(error), System.nanoTime());
        };
        setup.weave(new MethodMatchRule()
                .addOwn(
                        "org.springframework.scheduling.support.ScheduledMethodRunnable",
                        HookAction.spanHook(type, runs),
                        "run()"));
    }

    /** Several beans may inherit one scheduled method, so the bean's class names the job. */
    private static String route(@Nullable Object job) throws ReflectiveOperationException {
        Method method = (Method) Objects.requireNonNull(METHOD.call(job));
        Object target = TARGET.call(job);
        Class<?> bean = target == null || target instanceof Proxy ? method.getDeclaringClass() : target.getClass();
        String name = bean.getName().substring(bean.getName().lastIndexOf('.') + 1);
        int proxySuffix = name.indexOf("$$");
        return (proxySuffix > 0 ? name.substring(0, proxySuffix) : name).replace('$', '.') + "." + method.getName();
    }

    private static @Nullable Throwable unwrapped(@Nullable Throwable error) {
        return error instanceof UndeclaredThrowableException && error.getCause() != null ? error.getCause() : error;
    }
}

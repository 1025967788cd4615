package dev.telltale.internal.agent.ready.junit;

import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;

/** The start of a Spring context for tests. A context that comes from Spring's cache makes no span. */
public final class SpringTestIntegration {
    public static final Integration INTEGRATION = new Integration(
            "spring-test", "Spring's test contexts", IntegrationKind.TESTS, SpringTestIntegration::install);

    private SpringTestIntegration() {}

    private static void install(IntegrationSetup setup) {
        SpanHandle type = SpanHandle.declare("test.context", "telltale-agent");
        type.describe("The start of a Spring context that no earlier test has left in the cache");
        HookAction loads = (thread, self, arguments) -> {
            LiveSpan span = type.newSpan().start();
            return (same, result, error) -> span.endAt(error, System.nanoTime());
        };
        setup.weave(new MethodMatchRule()
                .addOwn(
                        "org.springframework.test.context.cache.DefaultCacheAwareContextLoaderDelegate",
                        HookAction.spanHook(type, loads),
                        "loadContextInternal("));
    }
}

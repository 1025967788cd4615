package dev.telltale.internal.agent.ready.logs;

import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;

/** {@code java.util.logging}, and so {@code System.Logger} where nothing replaces it. */
public final class JulIntegration {
    public static final Integration INTEGRATION =
            new Integration("jul", "java.util.logging", IntegrationKind.LOGS, JulIntegration::install);

    private JulIntegration() {}

    /** The hooks name no class of the module, because a runtime made with jlink may not have it. */
    private static void install(IntegrationSetup setup) {
        LogEvents events = new LogEvents(setup);
        HookAction logs = (thread, self, arguments) ->
                events.enabled() ? JulCall.enter(thread, events, self, arguments[0]) : null;
        HookAction formats = (thread, self, arguments) ->
                LogCall.formats(thread, arguments[0], text -> text instanceof String string ? string : "");
        setup.weave(new MethodMatchRule()
                .addOwn("java.util.logging.Logger", HookAction.hook(logs), "log(Ljava/util/logging/LogRecord;)")
                .addOwn("java.util.logging.Formatter", HookAction.hook(formats), "formatMessage("));
    }
}

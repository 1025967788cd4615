package dev.telltale.internal.agent.ready.coroutines;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.span.CoroutineTracker;

/** Hooks the one method through which every coroutine is resumed, so it covers all dispatchers. */
public final class CoroutinesIntegration {
    public static final Integration INTEGRATION =
            new Integration("coroutines", "Kotlin coroutines", IntegrationKind.ASYNC, CoroutinesIntegration::install);

    private static final String PACKAGE = "kotlinx.coroutines.";

    private CoroutinesIntegration() {}

    private static void install(IntegrationSetup setup) {
        CoroutineTracker tracker = new CoroutineTracker();
        EntryHook receive = HookAction.hook(
                (thread, self, arguments) -> self == null ? null : CoroutineTracker.receive(thread, self));
        setup.weave(new MethodMatchRule()
                .add(
                        "kotlin.coroutines.jvm.internal.BaseContinuationImpl",
                        HookAction.hook(
                                (thread, self, arguments) -> self == null ? null : tracker.resume(thread, self)),
                        "resumeWith(")
                .add(
                        PACKAGE + "AbstractCoroutine",
                        HookAction.hook((thread, self, arguments) ->
                                self == null ? null : tracker.launch(thread, self, arguments[arguments.length - 1])),
                        "start(Lkotlinx/coroutines/CoroutineStart;")
                .add(PACKAGE + "channels.ReceiveChannel", receive, "iterator(", "receive", "tryReceive", "getOnReceive")
                .add(PACKAGE + "flow.SharedFlow", receive, "collect("));
    }
}

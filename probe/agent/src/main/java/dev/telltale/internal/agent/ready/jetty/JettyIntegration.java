package dev.telltale.internal.agent.ready.jetty;

import dev.telltale.internal.agent.ready.http.HandledRequests;
import dev.telltale.internal.agent.ready.http.HttpServerSpans;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;

/** Jetty 12 has a different core from the versions before it, in classes with the same names. */
public final class JettyIntegration {
    public static final Integration INTEGRATION =
            new Integration("jetty", "Jetty", IntegrationKind.HTTP, JettyIntegration::install);

    static final String PACKAGE = "org.eclipse.jetty.server.";

    private JettyIntegration() {}

    private static void install(IntegrationSetup setup) {
        HttpServerSpans spans = new HttpServerSpans(setup);
        HandledRequests requests = new HandledRequests(setup.faults());
        MethodMatchRule rule = new MethodMatchRule();
        new JettyCoreHooks(spans, requests).addTo(rule);
        new JettyChannelHooks(spans, requests).addTo(rule);
        // This match chooses no method that the others have not. It only notices an unknown version.
        setup.weave(rule.add(
                PACKAGE + "Server",
                HookAction.hook((thread, self, arguments) -> null),
                JettyCoreHooks.HANDLE,
                JettyChannelHooks.HANDLE));
    }
}

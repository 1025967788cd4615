package dev.telltale.internal.agent.ready.jdkserver;

import dev.telltale.internal.agent.ready.http.HttpServerSpans;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;

/** Kept apart from {@link JdkServerHook}, which cannot be loaded in a runtime without the server's module. */
public final class JdkServerIntegration {
    public static final Integration INTEGRATION =
            new Integration("jdk-server", "JDK HttpServer", IntegrationKind.HTTP, JdkServerIntegration::install);

    private JdkServerIntegration() {}

    private static void install(IntegrationSetup setup) {
        if (ModuleLayer.boot().findModule("jdk.httpserver").isPresent()) {
            setup.weave(JdkServerHook.rule(new HttpServerSpans(setup)));
        }
    }
}

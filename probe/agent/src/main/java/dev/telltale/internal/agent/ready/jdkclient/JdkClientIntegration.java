package dev.telltale.internal.agent.ready.jdkclient;

import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;

/** Kept apart from {@link JdkClientHooks}, which cannot be loaded in a runtime without the client's module. */
public final class JdkClientIntegration {
    public static final Integration INTEGRATION =
            new Integration("jdk-client", "JDK HttpClient", IntegrationKind.CLIENT, JdkClientIntegration::install);

    private JdkClientIntegration() {}

    private static void install(IntegrationSetup setup) {
        if (ModuleLayer.boot().findModule("java.net.http").isPresent()) {
            setup.weave(new JdkClientHooks(setup).rule());
        }
    }
}

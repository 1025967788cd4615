package dev.telltale.internal.agent.ready.jvm;

import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;

/** Kept apart from {@link JvmEvents}, which cannot be loaded in a runtime without the management modules. */
public final class JvmIntegration {
    public static final Integration INTEGRATION =
            new Integration("jvm", "JVM management beans", IntegrationKind.JVM, JvmIntegration::install);

    private JvmIntegration() {}

    private static void install(IntegrationSetup setup) {
        if (ModuleLayer.boot().findModule("jdk.management").isEmpty()) {
            setup.faults().switchOff("this Java runtime lacks the module jdk.management");
        } else {
            setup.onStop(JvmEvents.start(setup.timer()));
        }
    }
}

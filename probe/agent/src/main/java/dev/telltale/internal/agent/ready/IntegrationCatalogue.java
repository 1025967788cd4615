package dev.telltale.internal.agent.ready;

import dev.telltale.internal.agent.ready.http.HttpClients;
import dev.telltale.internal.agent.ready.http.HttpServers;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.jdbc.Jdbc;
import dev.telltale.internal.agent.ready.jvm.JvmIntegration;
import dev.telltale.internal.agent.ready.spring.SpringBeans;
import java.util.List;

/** Every integration. The probe reports this list, and the front ends only display it. */
final class IntegrationCatalogue {
    static final List<Integration> ALL = List.of(
            HttpServers.INTEGRATION,
            Jdbc.INTEGRATION,
            HttpClients.INTEGRATION,
            SpringBeans.INTEGRATION,
            JvmIntegration.INTEGRATION);

    private IntegrationCatalogue() {}
}

package dev.telltale.internal.agent.ready.servlet;

import dev.telltale.internal.agent.ready.http.HttpServerSpans;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import java.util.List;

/** Filters are inside the span, so a request that a security filter turns away is seen too. */
public final class ServletIntegration {
    public static final Integration INTEGRATION =
            new Integration("servlet", "Servlets", IntegrationKind.HTTP, ServletIntegration::install);

    private ServletIntegration() {}

    private static void install(IntegrationSetup setup) {
        ServletHook hook = new ServletHook(new HttpServerSpans(setup), setup.faults());
        MethodMatchRule rule = new MethodMatchRule();
        for (String api : List.of("jakarta", "javax")) {
            String parameters = "(L" + api + "/servlet/ServletRequest;L" + api + "/servlet/ServletResponse;";
            rule.add(api + ".servlet.Servlet", hook, "service" + parameters);
            rule.add(api + ".servlet.Filter", hook, "doFilter" + parameters);
        }
        setup.weave(rule.addIfPresent("org.apache.catalina.core.StandardHostValve", new TomcatHostHook(), "invoke("));
    }
}

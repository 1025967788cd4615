package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.agent.hook.ThreadSlot;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.weave.WeaveRule;
import dev.telltale.internal.span.SpanHandle;
import java.util.List;

/** {@code http.server.request}. Filters are inside the span, so a request that security turns away is seen too. */
public final class HttpServers {
    public static final Integration INTEGRATION = new Integration(
            "servers", "Servlets and the JDK's server", IntegrationKind.HTTP, setup -> setup.weave(rule()));

    static final ThreadSlot<Object> SERVING = new ThreadSlot<>();

    private HttpServers() {}

    static WeaveRule rule() {
        SpanHandle type = SpanHandle.declare("http.server.request", "telltale-agent");
        type.describe("A request that this program served")
                .describeMetadata("method", "GET, POST and so on")
                .describeMetadata("path", "The path, without the query")
                .describeMetadata("status", "The response's status code");
        MethodMatchRule points = new MethodMatchRule();
        ServletSite servlets = new ServletSite(type);
        for (String api : List.of("jakarta", "javax")) {
            String parameters = "(L" + api + "/servlet/ServletRequest;L" + api + "/servlet/ServletResponse;";
            points.add(api + ".servlet.Servlet", servlets, "service" + parameters);
            points.add(api + ".servlet.Filter", servlets, "doFilter" + parameters);
        }
        if (ModuleLayer.boot().findModule("jdk.httpserver").isPresent()) {
            points.add("com.sun.net.httpserver.Filter$Chain", new JdkServerSite(type), "doFilter(");
        }
        return points;
    }
}

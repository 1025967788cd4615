package dev.telltale.internal.agent.ready.jdkserver;

import com.sun.net.httpserver.HttpExchange;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.http.HttpServerSpans;
import dev.telltale.internal.agent.ready.http.ServerRequest;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.ready.integration.ReadySite;
import dev.telltale.internal.agent.weave.WeaveRule;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The filter chain of the JDK's HTTP server. */
final class JdkServerHook extends ReadySite {
    private final HttpServerSpans spans;

    private JdkServerHook(HttpServerSpans spans) {
        super(spans.type());
        this.spans = spans;
    }

    static WeaveRule rule(HttpServerSpans spans) {
        return new MethodMatchRule().add("com.sun.net.httpserver.Filter$Chain", new JdkServerHook(spans), "doFilter(");
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        if (ServerRequest.current(thread) != null
                || !type.enabled()
                || !(arguments[0] instanceof HttpExchange exchange)) {
            return null;
        }
        ServerRequest request = spans.begin(
                exchange.getRequestMethod(),
                Objects.requireNonNullElse(exchange.getRequestURI().getRawPath(), ""),
                name -> joined(exchange.getRequestHeaders().get(name)),
                // Once the status is set, the handler no longer changes the headers.
                () -> exchange.getResponseCode() > 0
                        ? exchange.getResponseHeaders().getFirst("Content-Type")
                        : null);
        return request.serving(thread, (same, result, error) -> request.end(Math.max(0, exchange.getResponseCode())));
    }

    private static @Nullable String joined(@Nullable List<String> values) {
        return values == null ? null : String.join(",", values);
    }
}

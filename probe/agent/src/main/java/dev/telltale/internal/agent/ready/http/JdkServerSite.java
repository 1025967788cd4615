package dev.telltale.internal.agent.ready.http;

import com.sun.net.httpserver.HttpExchange;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.integration.ReadySite;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import org.jspecify.annotations.Nullable;

/** The filter chain of the JDK's own HTTP server. */
final class JdkServerSite extends ReadySite {
    JdkServerSite(SpanHandle type) {
        super(type);
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        if (HttpServers.SERVING.get(thread) != null
                || !type.enabled()
                || !(arguments[0] instanceof HttpExchange exchange)) {
            return null;
        }
        LiveSpan span = type.newSpan()
                .traceparent(exchange.getRequestHeaders().getFirst("traceparent"))
                .with("method", exchange.getRequestMethod())
                .with("path", exchange.getRequestURI().getRawPath())
                .start();
        ExitHook exit = (same, result, error) -> {
            HttpServers.SERVING.set(thread, null);
            if (exchange.getResponseCode() > 0) {
                span.with("status", exchange.getResponseCode());
            }
            span.endAt(error, System.nanoTime());
        };
        HttpServers.SERVING.set(thread, exit);
        return exit;
    }
}

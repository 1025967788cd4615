package dev.telltale.internal.agent.ready;

import com.sun.net.httpserver.HttpExchange;
import dev.telltale.internal.agent.hook.Exit;
import dev.telltale.internal.agent.hook.Guard;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import org.jspecify.annotations.Nullable;

/** The filter chain of the JDK's own HTTP server. */
final class JdkServerSite extends ReadySite {
    JdkServerSite(SpanHandle type) {
        super(type);
    }

    @Override
    protected @Nullable Exit enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        if (thread[Guard.SERVING] != null || !type.enabled() || !(arguments[0] instanceof HttpExchange exchange)) {
            return null;
        }
        LiveSpan span = type.newSpan()
                .traceparent(exchange.getRequestHeaders().getFirst("traceparent"))
                .with("method", exchange.getRequestMethod())
                .with("path", exchange.getRequestURI().getRawPath())
                .start();
        Exit exit = (same, result, error) -> {
            thread[Guard.SERVING] = null;
            if (exchange.getResponseCode() > 0) {
                span.with("status", exchange.getResponseCode());
            }
            span.endAt(error, System.nanoTime());
        };
        thread[Guard.SERVING] = exit;
        return exit;
    }
}

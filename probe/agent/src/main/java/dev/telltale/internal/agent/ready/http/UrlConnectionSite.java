package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.integration.ReadySite;
import dev.telltale.internal.agent.ready.integration.WeakTable;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.lang.reflect.Field;
import java.net.HttpURLConnection;
import java.net.URL;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * {@code HttpURLConnection}, which has no one method that sends. A request runs from the first call that connects to the
 * first that reads the response. Its span is held back until then, as a program may never ask for the response.
 */
final class UrlConnectionSite extends ReadySite {
    private final WeakTable<Exchange> exchanges;
    private final BooleanSupplier propagate;
    private final boolean readsResponse;

    /** The span to be. */
    static final class Exchange extends SpanScope {
        final SpanLink parent = SpanLink.capture();
        final long startNanos = System.nanoTime();
        volatile boolean finished;

        Exchange() {
            id = newId();
            nestIn(parent);
        }
    }

    UrlConnectionSite(
            SpanHandle type, WeakTable<Exchange> exchanges, BooleanSupplier propagate, boolean readsResponse) {
        super(type);
        this.exchanges = exchanges;
        this.propagate = propagate;
        this.readsResponse = readsResponse;
    }

    @Override
    public boolean wantsArguments() {
        return false;
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        if (HttpClients.REQUESTING.get(thread) != null
                || !type.enabled()
                || !(self instanceof HttpURLConnection connection)) {
            return null;
        }
        Exchange known = exchanges.get(connection);
        if (known == null ? status(connection) > 0 : known.finished) {
            return null;
        }
        Exchange exchange = known != null ? known : begin(connection);
        ExitHook exit = (same, result, error) -> {
            HttpClients.REQUESTING.set(thread, null);
            if (readsResponse || error != null) {
                exchange.finished = true;
                finish(exchange, connection, error);
            }
        };
        HttpClients.REQUESTING.set(thread, exit);
        return exit;
    }

    private Exchange begin(HttpURLConnection connection) {
        Exchange exchange = new Exchange();
        exchanges.put(connection, exchange);
        try {
            if (propagate.getAsBoolean() && connection.getRequestProperty(HttpClients.HEADER) == null) {
                connection.setRequestProperty(
                        HttpClients.HEADER, exchange.traceparent().orElseThrow());
            }
        } catch (IllegalStateException connectedEarlier) {
            // It goes without the header.
        }
        return exchange;
    }

    private void finish(Exchange exchange, HttpURLConnection connection, @Nullable Throwable error)
            throws ReflectiveOperationException {
        long endNanos = System.nanoTime();
        URL url = connection.getURL();
        int status = status(connection);
        LiveSpan span = type.newSpan()
                .identify(exchange.id())
                .link(exchange.parent)
                .with("method", connection.getRequestMethod())
                .with("url", HttpClients.url(url.getProtocol(), url.getHost(), url.getPort(), url.getPath()))
                .startAsyncAt(exchange.startNanos);
        if (status > 0) {
            span.with("status", status);
        }
        // This client throws for a status of 400 or more, which the newer one takes as an answer like any other.
        span.endAt(status >= HttpURLConnection.HTTP_BAD_REQUEST ? null : error, endNanos);
    }

    /** Not {@code getResponseCode}, which would send a request that has failed once more. */
    private static int status(HttpURLConnection connection) throws ReflectiveOperationException {
        Field code = HttpURLConnection.class.getDeclaredField("responseCode");
        code.setAccessible(true);
        return code.getInt(connection);
    }
}

package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.StageCallbacks;
import dev.telltale.internal.agent.ready.integration.ReadySite;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** {@code send} and {@code sendAsync} of {@code java.net.http}. */
final class HttpClientSite extends ReadySite {
    private final BooleanSupplier propagate;

    HttpClientSite(SpanHandle type, BooleanSupplier propagate) {
        super(type);
        this.propagate = propagate;
    }

    @Override
    public boolean replacesFirstArgument() {
        return true;
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        if (HttpClients.REQUESTING.get(thread) != null
                || !type.enabled()
                || !(arguments[0] instanceof HttpRequest request)) {
            return null;
        }
        URI uri = request.uri();
        LiveSpan span = type.newSpan()
                .with("method", request.method())
                .with("url", HttpClients.url(uri.getScheme(), uri.getHost(), uri.getPort(), uri.getRawPath()))
                .startAsync();
        ExitHook ending = (any, result, error) -> {
            if (result instanceof HttpResponse<?> response) {
                span.with("status", response.statusCode());
            }
            span.endAt(error, System.nanoTime());
        };
        if (propagate.getAsBoolean()) {
            arguments[0] = withHeader(request, span.traceparent().orElseThrow());
        }
        ExitHook exit = (same, result, error) -> {
            HttpClients.REQUESTING.set(thread, null);
            if (result instanceof CompletionStage<?> stage) {
                StageCallbacks.whenDone(stage, ending);
            } else {
                ending.exit(thread, result, error);
            }
        };
        HttpClients.REQUESTING.set(thread, exit);
        return exit;
    }

    /** A header that the program or another tracer has set is left as it is. */
    private static HttpRequest withHeader(HttpRequest request, String traceparent) {
        try {
            return request.headers().firstValue(HttpClients.HEADER).isPresent()
                    ? request
                    : HttpRequest.newBuilder(request, (name, value) -> true)
                            .header(HttpClients.HEADER, traceparent)
                            .build();
        } catch (IllegalArgumentException cannotBeCopied) {
            return request;
        }
    }
}

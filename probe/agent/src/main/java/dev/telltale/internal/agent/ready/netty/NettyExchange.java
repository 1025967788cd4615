package dev.telltale.internal.agent.ready.netty;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadSlot;
import dev.telltale.internal.agent.reactive.ReactiveScopes;
import dev.telltale.internal.agent.ready.http.HttpServerSpans;
import dev.telltale.internal.agent.ready.http.ServerRequest;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One request to a Netty server, and what is known of its response. It refers to no channel. */
public final class NettyExchange implements HttpServerSpans.ContentTypeReader {
    private static final ThreadSlot<NettyExchange> CURRENT = new ThreadSlot<>();

    /** By the identity of their headers, which have an {@code equals} of their own. */
    private static final Map<HeadersKey, NettyExchange> OPEN = new ConcurrentHashMap<>();

    private final HeadersKey key;
    private final ServerRequest request;
    private final long[] scope;
    private final long enteredNanos;
    private volatile boolean firstCallReturned;
    private volatile int status;
    private volatile @Nullable String contentType;

    NettyExchange(HttpServerSpans spans, Object message) throws ReflectiveOperationException {
        Object headers = NettyMessages.headers(message);
        key = new HeadersKey(headers);
        request = spans.begin(
                NettyMessages.method(message),
                NettyMessages.path(message),
                name -> NettyMessages.joinedHeader(headers, name),
                this);
        scope = ReactiveScopes.open(request.span());
        request.leaveThread();
        enteredNanos = System.nanoTime();
        OPEN.put(key, this);
    }

    /** The exchange of one of Netty's {@code HttpRequest}s, until it is answered. */
    public static @Nullable NettyExchange of(Object message) throws ReflectiveOperationException {
        return OPEN.get(new HeadersKey(NettyMessages.headers(message)));
    }

    /** The exchange that this thread is {@linkplain #serve serving}. */
    public static @Nullable NettyExchange current(@Nullable Object[] thread) {
        return CURRENT.get(thread);
    }

    /** Takes this thread out of its request and its span, until the woven method ends. */
    public static @Nullable ExitHook setAside(@Nullable Object[] thread) {
        NettyExchange before = CURRENT.get(thread);
        Runnable leave = ReactiveScopes.enter(ReactiveScopes.NONE);
        if (leave == null) {
            return null;
        }
        CURRENT.set(thread, null);
        return (same, result, error) -> {
            CURRENT.set(thread, before);
            leave.run();
        };
    }

    /** No hook will see the end of these requests. */
    static void abandonAll() {
        for (NettyExchange exchange : OPEN.values()) {
            try {
                exchange.end("instrumentation switched off");
            } catch (ReflectiveOperationException unreadable) {
                // The span has ended all the same.
            }
        }
    }

    public ServerRequest request() {
        return request;
    }

    /** Makes this the thread's request, and its span the current one, until the woven method ends. */
    public ExitHook serve(@Nullable Object[] thread) {
        NettyExchange before = CURRENT.get(thread);
        Runnable leave = ReactiveScopes.enter(scope);
        CURRENT.set(thread, this);
        return request.serving(thread, (same, result, error) -> {
            CURRENT.set(thread, before);
            firstCallReturned = true;
            if (leave != null) {
                leave.run();
            }
        });
    }

    @Override
    public @Nullable String contentType() {
        return contentType;
    }

    boolean isOf(Object message) throws ReflectiveOperationException {
        return key.refersTo(NettyMessages.headers(message));
    }

    boolean hasResponse() {
        return status > 0;
    }

    void responded(int code, @Nullable String type) {
        status = code;
        contentType = type;
    }

    /** @param incomplete why the response was not sent to its end, or null if it was */
    void end(@Nullable String incomplete) throws ReflectiveOperationException {
        if (OPEN.remove(key) != null) {
            if (incomplete != null) {
                request.span().with("incomplete", incomplete);
            }
            if (firstCallReturned) {
                ReactiveScopes.measureAsyncTime(request.span(), scope, enteredNanos, System.nanoTime());
            }
            ReactiveScopes.end(scope);
            request.end(status);
        }
    }

    private static final class HeadersKey {
        private final Object headers;

        HeadersKey(Object headers) {
            this.headers = headers;
        }

        @SuppressWarnings("ReferenceEquality") // That is the point of this class.
        boolean refersTo(Object other) {
            return headers == other;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(headers);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof HeadersKey key && key.refersTo(headers);
        }
    }
}

package dev.telltale.internal.agent.ready.netty;

import dev.telltale.internal.agent.ready.http.HttpServerSpans;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The unanswered requests of one connection. HTTP/1.1 answers them in the order in which they came. */
final class NettyConnection {
    private static final int FIRST_FINAL_STATUS = 200;
    private static final int SWITCHING_PROTOCOLS = 101;

    /** A client may send any number of requests without reading an answer. */
    private static final int MAX_PIPELINED = 1_024;

    private final Deque<NettyExchange> unanswered = new ArrayDeque<>(2);

    /** Requests past the limit. They get no span, and no later request does until they are answered. */
    private long untimed;

    /** The request that handlers after the decoder have been given last. */
    private @Nullable NettyExchange dispatched;

    /** The response that is being sent is a provisional one, such as 100 Continue. */
    private boolean provisional;

    synchronized @Nullable NettyExchange add(HttpServerSpans spans, Object request)
            throws ReflectiveOperationException {
        if (untimed > 0 || unanswered.size() >= MAX_PIPELINED) {
            untimed++;
            return null;
        }
        dispatched = new NettyExchange(spans, request);
        unanswered.add(dispatched);
        return dispatched;
    }

    /** A request that has been decoded before goes to another handler. */
    synchronized @Nullable NettyExchange dispatch(Object request) throws ReflectiveOperationException {
        dispatched = null;
        for (NettyExchange exchange : unanswered) {
            if (exchange.isOf(request)) {
                dispatched = exchange;
                break;
            }
        }
        return dispatched;
    }

    /** The request that a piece of a body belongs to, when this handler passes it on. */
    synchronized @Nullable NettyExchange receiver(@Nullable Object handler) {
        return !NettyMessages.isRequestDecoder(handler) ? dispatched : untimed > 0 ? null : unanswered.peekLast();
    }

    /** Takes the head of a response, its last piece, or both in one. */
    void sent(Object message) throws ReflectiveOperationException {
        NettyExchange answered = advance(message);
        if (answered != null) {
            answered.end(null);
        }
    }

    void closed() throws ReflectiveOperationException {
        for (NettyExchange exchange = poll(); exchange != null; exchange = poll()) {
            exchange.end("connection closed");
        }
    }

    /** Returns the request that is now answered, if one is. */
    private synchronized @Nullable NettyExchange advance(Object message) throws ReflectiveOperationException {
        NettyExchange oldest = unanswered.peek();
        boolean last = NettyMessages.isLast(message);
        if (NettyMessages.isResponse(message)) {
            int status = NettyMessages.status(message);
            provisional = status < FIRST_FINAL_STATUS && status != SWITCHING_PROTOCOLS;
            last |= status == SWITCHING_PROTOCOLS;
            if (oldest != null && !provisional) {
                oldest.responded(status, NettyMessages.header(NettyMessages.headers(message), "content-type"));
            }
        }
        if (!last || provisional) {
            return null;
        } else if (oldest == null) {
            untimed = Math.max(0, untimed - 1);
            return null;
        }
        // Without a status, this is the end of a response that began before the attach.
        return oldest.hasResponse() ? poll() : null;
    }

    private synchronized @Nullable NettyExchange poll() {
        NettyExchange oldest = unanswered.poll();
        dispatched = Objects.equals(dispatched, oldest) ? null : dispatched;
        return oldest;
    }
}

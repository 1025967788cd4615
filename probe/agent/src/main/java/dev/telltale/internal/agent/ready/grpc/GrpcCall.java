package dev.telltale.internal.agent.ready.grpc;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.integration.DeferredEnd;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.value.DescribedFailure;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One call, on either side. Any thread may use it. It holds no object of gRPC's, so a weak table may hold it. */
final class GrpcCall {
    /** The codes that gRPC maps to a 5xx. The others are the caller's doing. */
    private static final Set<String> FAILURES =
            Set.of("UNKNOWN", "DEADLINE_EXCEEDED", "UNIMPLEMENTED", "INTERNAL", "UNAVAILABLE", "DATA_LOSS");

    /** A streaming call that ends sooner is judged as any other request. */
    private static final long LONG_STREAM_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final ReflectiveMethod CODE = new ReflectiveMethod("getCode", 0);
    private static final ReflectiveMethod CAUSE = new ReflectiveMethod("getCause", 0);
    private static final ReflectiveMethod DESCRIPTION = new ReflectiveMethod("getDescription", 0);
    private static final ReflectiveMethod TYPE = new ReflectiveMethod("getType", 0);

    private final LiveSpan span;
    private final SpanLink link;
    private final Consumer<GrpcCall> onEnd;
    private final DeferredEnd end = new DeferredEnd();
    private volatile boolean streams;
    private volatile boolean longStream;
    private volatile boolean ended;
    private volatile @Nullable Throwable thrown;

    GrpcCall(LiveSpan span, Consumer<GrpcCall> onEnd) {
        this.span = span;
        this.link = SpanLink.to(span);
        this.onEnd = onEnd;
    }

    static boolean isStreaming(@Nullable Object methodDescriptor) throws ReflectiveOperationException {
        return TYPE.call(methodDescriptor) instanceof Enum<?> type
                && type.name().endsWith("STREAMING");
    }

    /** Runs a handler inside the span, which then cannot end before the handler has. */
    @Nullable
    ExitHook handling() {
        if (!end.handlerEntered()) {
            return null;
        }
        SpanLink entered = link.enter();
        return (thread, result, error) -> {
            entered.exit();
            thrown = thrown == null ? error : thrown;
            end.handlerLeft(thread);
        };
    }

    SpanLink link() {
        return link;
    }

    void streams() {
        streams = true;
    }

    boolean isLongStream() {
        return longStream;
    }

    boolean isEnded() {
        return ended;
    }

    /** Tells the consoles once the call is a long stream. Returns whether to ask again. */
    boolean mayBecomeLongStream(long nowNanos) {
        if (!longStream && isLongStreamAt(nowNanos) && !ended) {
            longStream = true;
            SpanLink entered = link.enter();
            try {
                Registry.declare("grpc.stream", "telltale-agent")
                        .describe("The enclosing call is a stream that stays open")
                        .emit();
            } finally {
                entered.exit();
            }
        }
        return streams && !longStream;
    }

    /** The first status counts. */
    void close(@Nullable Object[] thread, @Nullable Object status) throws Exception {
        String code = String.valueOf(CODE.call(status));
        Throwable cause = (Throwable) CAUSE.call(status);
        Object description = DESCRIPTION.call(status);
        end.request(thread, (same, none, noError) -> {
            span.with("code", code);
            Throwable error = cause != null ? cause : thrown;
            if (!FAILURES.contains(code)) {
                finish(null);
            } else if (error != null) {
                finish(error);
            } else {
                finish(new DescribedFailure("GrpcError", description == null ? code : code + ": " + description));
            }
        });
    }

    void fail(@Nullable Object[] thread, Throwable error) throws Exception {
        end.request(thread, (same, none, noError) -> finish(error));
    }

    /** No hook will see the call's end any more. */
    void abandon(@Nullable Object[] thread) throws Exception {
        end.request(thread, (same, none, noError) -> {
            span.with("incomplete", "instrumentation switched off");
            finish(null);
        });
    }

    private boolean isLongStreamAt(long nanos) {
        return streams && nanos - span.startNanos() > LONG_STREAM_NANOS;
    }

    private void finish(@Nullable Throwable failure) {
        long endNanos = System.nanoTime();
        ended = true;
        thrown = null;
        onEnd.accept(this);
        if (isLongStreamAt(endNanos)) {
            span.with("stream", true);
        }
        span.endAt(failure, endNanos);
    }
}

package dev.telltale.internal.agent.ready.grpc;

import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** The spans of one side of gRPC, with the calls in flight. A timer runs while any of those may become a long stream. */
final class GrpcSpans {
    private static final long PERIOD_MILLIS = 500;

    private final IntegrationSetup setup;
    private final SpanHandle type;
    private final Set<GrpcCall> open = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private volatile boolean stopped;

    GrpcSpans(IntegrationSetup setup, String name, String description) {
        this.setup = setup;
        this.type = SpanHandle.declare(name, "telltale-agent");
        type.describe(description)
                .describeMetadata("code", "The status, such as OK or NOT_FOUND. One that matches a 5xx fails the span")
                .describeMetadata("stream", "True for a streaming call that stayed open for more than a second")
                .describeMetadata("incomplete", "Why the span ends before the call has");
        setup.onStop(() -> {
            stopped = true;
            open.forEach(this::abandon);
        });
    }

    SpanHandle type() {
        return type;
    }

    /** Takes a span that has started, and is on no thread. */
    GrpcCall add(LiveSpan span) {
        GrpcCall call = new GrpcCall(span, open::remove);
        open.add(call);
        if (stopped) {
            abandon(call);
        }
        return call;
    }

    /** The call's method sends or receives any number of messages. */
    void watchStream(GrpcCall call) {
        call.streams();
        schedule();
    }

    private void abandon(GrpcCall call) {
        setup.faults().guard((thread, none, noError) -> call.abandon(thread)).accept(null, null);
    }

    private void schedule() {
        if (!stopped && !scheduled.get() && scheduled.compareAndSet(false, true)) {
            setup.timer().schedule(() -> setup.faults().run(this::inspect), PERIOD_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private void inspect() {
        scheduled.set(false);
        long nowNanos = System.nanoTime();
        for (GrpcCall call : open) {
            if (call.mayBecomeLongStream(nowNanos)) {
                schedule();
            }
        }
    }
}

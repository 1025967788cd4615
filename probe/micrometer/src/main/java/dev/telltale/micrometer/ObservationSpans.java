package dev.telltale.micrometer;

import dev.telltale.internal.bridge.ForeignNames;
import dev.telltale.internal.bridge.SpanPosition;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationView;
import io.micrometer.observation.transport.ReceiverContext;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/** Keeps a Telltale span in step with each Observation. It uses only what Micrometer 1.10.0 has. */
final class ObservationSpans {
    private static final ForeignNames NAMES =
            new ForeignNames("", "micrometer.other", TelltaleObservationHandler.class);

    /** How many scopes this thread has open, counting only observations that have a span. */
    private static final ThreadLocal<int[]> OPEN_SCOPES = ThreadLocal.withInitial(() -> new int[1]);

    /** Stored in the context of an observation that has a span. Its scopes may be open on several threads at once. */
    private record BridgedObservation(@Nullable LiveSpan span, SpanLink link, Deque<OpenScope> scopes) {
        BridgedObservation(@Nullable LiveSpan span, SpanLink link) {
            this(span, link, new ConcurrentLinkedDeque<>());
        }
    }

    private record OpenScope(Thread thread, SpanLink link) {}

    private ObservationSpans() {}

    static void onStart(Observation.Context context) {
        SpanHandle type = NAMES.span(context.getName());
        if (!type.enabled()) {
            return;
        }
        LiveSpan span = type.newSpan();
        BridgedObservation parent = nearestAncestor(context);
        if (parent == null) {
            span.traceparent(context instanceof ReceiverContext<?> received ? traceparent(received) : null);
        } else if (!SpanPosition.isInside(parent.link().id())) {
            // If the thread is already inside the parent, its current span is used: it may be one of Telltale's own.
            span.link(parent.link());
        }
        try {
            copyFields(context, span);
        } finally {
            span.startAsync();
            context.put(BridgedObservation.class, new BridgedObservation(span, SpanLink.to(span)));
        }
    }

    static void onScopeOpened(Observation.Context context) {
        if (isNullObservation(context) && OPEN_SCOPES.get()[0] > 0) {
            // Context propagation opens this to hide the thread's observation from unrelated work.
            context.computeIfAbsent(
                    BridgedObservation.class, key -> new BridgedObservation(null, SpanLink.to((SpanScope) null)));
        }
        BridgedObservation bridged = context.get(BridgedObservation.class);
        if (bridged != null) {
            bridged.scopes().push(new OpenScope(Thread.currentThread(), SpanPosition.enter(bridged.link())));
            OPEN_SCOPES.get()[0]++;
        }
    }

    static void onScopeClosed(Observation.Context context) {
        closeNewestScope(context);
    }

    /** Micrometer resets a scope in place of closing it, and then may open it again. */
    static void onScopeReset(Observation.Context context) {
        boolean closed = true;
        while (closed) {
            closed = closeNewestScope(context);
        }
    }

    /** Returns false if the observation has no open scope on this thread. */
    private static boolean closeNewestScope(Observation.Context context) {
        BridgedObservation bridged = context.get(BridgedObservation.class);
        if (bridged == null) {
            return false;
        }
        for (Iterator<OpenScope> newestFirst = bridged.scopes().iterator(); newestFirst.hasNext(); ) {
            OpenScope scope = newestFirst.next();
            if (scope.thread().equals(Thread.currentThread())) {
                newestFirst.remove();
                scope.link().exit();
                OPEN_SCOPES.get()[0]--;
                return true;
            }
        }
        return false;
    }

    static void onEvent(Observation.Event event, Observation.Context context) {
        EventHandle type = NAMES.event(context.getName() + "." + event.getName());
        if (!type.enabled()) {
            return;
        }
        BridgedObservation bridged = context.get(BridgedObservation.class);
        Runnable emit = type.with(ForeignNames.OPERATION, event.getContextualName())::emit;
        (bridged == null ? emit : bridged.link().wrap(emit)).run();
    }

    static void onStop(Observation.Context context) {
        BridgedObservation bridged = context.get(BridgedObservation.class);
        LiveSpan span = bridged == null ? null : bridged.span();
        if (span != null) {
            try {
                copyFields(context, span);
            } finally {
                span.endAt(context.getError(), System.nanoTime());
            }
        }
    }

    /** Conventions fill in most values, such as a route and a status, only when the observation stops. */
    private static void copyFields(Observation.Context context, LiveSpan span) {
        if (context.getContextualName() != null) {
            span.with(ForeignNames.OPERATION, context.getContextualName());
        }
        for (KeyValue field : context.getAllKeyValues()) {
            span.with(field.getKey(), field.getValue());
        }
    }

    private static @Nullable BridgedObservation nearestAncestor(Observation.Context context) {
        ObservationView ancestor = context.getParentObservation();
        // The loop is bounded because a program can make an observation its own parent.
        for (int depth = 0; ancestor != null && depth < SpanScope.MAX_DEPTH; depth++) {
            Observation.ContextView view = ancestor.getContextView();
            BridgedObservation bridged = view.get(BridgedObservation.class);
            if (isNullObservation(view)) {
                return null;
            } else if (bridged != null) {
                return bridged;
            }
            ancestor = view.getParentObservation();
        }
        return null;
    }

    /** It is recognised by name, because its context has a class of its own only in recent versions. */
    private static boolean isNullObservation(Observation.ContextView context) {
        if (!"null".equals(context.getName())) {
            return false;
        }
        BridgedObservation bridged = context.get(BridgedObservation.class);
        return bridged == null || bridged.span() == null;
    }

    private static <C> @Nullable String traceparent(ReceiverContext<C> received) {
        try {
            C carrier = received.getCarrier();
            return carrier == null ? null : received.getGetter().get(carrier, "traceparent");
        } catch (RuntimeException unreadable) {
            // Without the header, the span becomes a root.
            return null;
        }
    }
}

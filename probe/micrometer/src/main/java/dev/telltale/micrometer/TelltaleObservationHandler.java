package dev.telltale.micrometer;

import dev.telltale.internal.bridge.ForeignNames;
import dev.telltale.internal.bridge.SpanPosition;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.NullObservation;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationView;
import io.micrometer.observation.transport.ReceiverContext;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/**
 * Makes each Observation a Telltale span of the same name, with its key values as metadata.
 *
 * <pre>{@code
 * registry.observationConfig().observationHandler(new TelltaleObservationHandler());
 * }</pre>
 *
 * <p>Observations and Telltale's own spans nest inside each other. While nobody would get an observation's span, the
 * handler only looks up its name. It is thread-safe. Register it once with each registry.
 */
public final class TelltaleObservationHandler implements ObservationHandler<Observation.Context> {
    private static final ForeignNames NAMES =
            new ForeignNames("", "micrometer.other", TelltaleObservationHandler.class);

    /** How many scopes of observations that are on the thread has open. */
    private static final ThreadLocal<int[]> OPEN_SCOPES = ThreadLocal.withInitial(() -> new int[1]);

    /** Kept in the context of an observation that is on. Its scopes may be open on several threads at once. */
    private record Mirror(@Nullable LiveSpan span, SpanLink link, Deque<Entered> scopes) {
        Mirror(@Nullable LiveSpan span, SpanLink link) {
            this(span, link, new ConcurrentLinkedDeque<>());
        }
    }

    private record Entered(Thread thread, SpanLink link) {}

    public TelltaleObservationHandler() {}

    @Override
    public boolean supportsContext(Observation.Context context) {
        return true;
    }

    @Override
    public void onStart(Observation.Context context) {
        SpanHandle type = NAMES.span(context.getName());
        if (!type.enabled()) {
            return;
        }
        LiveSpan span = type.newSpan();
        Mirror parent = nearestAncestor(context);
        if (parent == null) {
            span.traceparent(context instanceof ReceiverContext<?> received ? traceparent(received) : null);
        } else if (!SpanPosition.isInside(parent.link().id())) {
            // Where the thread is already below the parent, one of Telltale's own spans may lie between the two.
            span.link(parent.link());
        }
        copyFields(context, span);
        span.startAsync();
        context.put(Mirror.class, new Mirror(span, SpanLink.to(span)));
    }

    @Override
    public void onScopeOpened(Observation.Context context) {
        if (context instanceof NullObservation.NullContext && OPEN_SCOPES.get()[0] > 0) {
            // Context propagation opens this to hide the thread's observation from unrelated work.
            context.computeIfAbsent(Mirror.class, key -> new Mirror(null, SpanLink.to((SpanScope) null)));
        }
        Mirror mirror = context.get(Mirror.class);
        if (mirror != null) {
            mirror.scopes().push(new Entered(Thread.currentThread(), SpanPosition.enter(mirror.link())));
            OPEN_SCOPES.get()[0]++;
        }
    }

    @Override
    public void onScopeClosed(Observation.Context context) {
        Mirror mirror = context.get(Mirror.class);
        if (mirror == null) {
            return;
        }
        for (Iterator<Entered> newestFirst = mirror.scopes().iterator(); newestFirst.hasNext(); ) {
            Entered entered = newestFirst.next();
            if (entered.thread().equals(Thread.currentThread())) {
                newestFirst.remove();
                entered.link().exit();
                OPEN_SCOPES.get()[0]--;
                return;
            }
        }
    }

    @Override
    public void onEvent(Observation.Event event, Observation.Context context) {
        EventHandle type = NAMES.event(context.getName() + "." + event.getName());
        if (!type.enabled()) {
            return;
        }
        Mirror mirror = context.get(Mirror.class);
        Runnable emit = type.with(ForeignNames.OPERATION, event.getContextualName())::emit;
        (mirror == null ? emit : mirror.link().wrap(emit)).run();
    }

    @Override
    public void onStop(Observation.Context context) {
        Mirror mirror = context.get(Mirror.class);
        LiveSpan span = mirror == null ? null : mirror.span();
        if (span != null) {
            copyFields(context, span);
            span.endAt(context.getError(), System.nanoTime());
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

    private static @Nullable Mirror nearestAncestor(Observation.Context context) {
        ObservationView ancestor = context.getParentObservation();
        // Bounded, since nothing stops a program from making an observation its own parent.
        for (int depth = 0; ancestor != null && depth < SpanScope.MAX_DEPTH; depth++) {
            Observation.ContextView view = ancestor.getContextView();
            Mirror mirror = view.get(Mirror.class);
            if (view instanceof NullObservation.NullContext) {
                return null;
            } else if (mirror != null) {
                return mirror;
            }
            ancestor = view.getParentObservation();
        }
        return null;
    }

    private static <C> @Nullable String traceparent(ReceiverContext<C> received) {
        try {
            C carrier = received.getCarrier();
            return carrier == null ? null : received.getGetter().get(carrier, "traceparent");
        } catch (RuntimeException unreadable) {
            // The request must not fail for the sake of its header. Its span becomes a root.
            return null;
        }
    }
}

package dev.telltale.internal.handler;

import dev.telltale.Handler;
import dev.telltale.HandlerInfo;
import dev.telltale.HandlerInfo.State;
import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.event.PendingEvent;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.handler.AttachedHandler.Origin;
import dev.telltale.internal.log.ProbeLog;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.span.EmitWarmUp;
import dev.telltale.internal.value.Throwables;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Attaches, detaches and lists handlers. Changes take this class's lock, and never run application code under it. */
public final class HandlerRegistry {
    private static final int MAX_FROM_CONSOLES = 256;

    private static final Map<String, AttachedHandler> BY_ID = new LinkedHashMap<>();

    private HandlerRegistry() {}

    public static void attach(String id, List<String> patterns, Handler handler) {
        add(new AttachedHandler(id, check(id, patterns), Objects.requireNonNull(handler, "handler"), null));
    }

    /** Attaches a handler for a console. */
    public static AttachedHandler attach(String id, List<String> patterns, Origin origin) {
        List<NamePattern> parsed = check(id, patterns);
        AttachedHandler attachment =
                new AttachedHandler(id, parsed, origin.factory().get(), origin);
        try {
            add(attachment);
        } catch (IllegalArgumentException refused) {
            closeIfFromConsole(attachment);
            throw refused;
        }
        return attachment;
    }

    /** Stops a handler and keeps it listed. */
    public static void suspend(String id) {
        AttachedHandler attachment = getOrThrow(id);
        if (stop(attachment, State.DETACHED, null, "")) {
            closeIfFromConsole(attachment);
        }
    }

    /** Attaches a detached or failed handler again. It is then called last. */
    public static void resume(String id) {
        AttachedHandler attachment = getOrThrow(id);
        if (attachment.state == State.ATTACHED) {
            throw new IllegalArgumentException("The handler \"" + id + "\" is already attached.");
        }
        Handler handler = attachment.origin == null
                ? attachment.invoker.handler()
                : attachment.origin.factory().get();
        synchronized (HandlerRegistry.class) {
            if (BY_ID.remove(id, attachment)) {
                attachment.invoker.enable(handler);
                attachment.failure = null;
                attachment.state = State.ATTACHED;
                BY_ID.put(id, attachment);
                publish();
            }
        }
    }

    public static boolean remove(String id) {
        return removeIf(attachment -> attachment.id.equals(id));
    }

    public static void remove(AttachedHandler removed) {
        removeIf(attachment -> attachment == removed);
    }

    public static void removeAllFromConsoles() {
        removeIf(attachment -> attachment.origin != null);
    }

    public static synchronized List<HandlerInfo> list(String prefix) {
        return BY_ID.values().stream()
                .filter(attachment ->
                        attachment.patterns.stream().anyMatch(pattern -> pattern.matchesAtOrBelow(prefix)))
                .map(AttachedHandler::info)
                .toList();
    }

    public static synchronized List<Map<String, Object>> toMessages() {
        return BY_ID.values().stream().map(AttachedHandler::toMessage).toList();
    }

    private static List<NamePattern> check(String id, List<String> patterns) {
        AttachedHandler.checkId(id);
        if (patterns.isEmpty()) {
            throw new IllegalArgumentException("The handler \"" + id + "\" needs a pattern, such as shop.**");
        }
        checkFree(id);
        return patterns.stream().map(NamePattern::parse).toList();
    }

    private static synchronized void checkFree(String id) {
        AttachedHandler existing = BY_ID.get(id);
        if (existing != null && existing.state == State.ATTACHED) {
            throw new IllegalArgumentException(
                    "A handler with the id \"" + id + "\" is already attached. Detach it, or choose another id.");
        }
    }

    private static synchronized void add(AttachedHandler attachment) {
        checkFree(attachment.id);
        if (attachment.origin != null) {
            AttachedHandler existing = BY_ID.get(attachment.id);
            if (existing != null && existing.origin == null) {
                throw new IllegalArgumentException("\"" + attachment.id + "\" is one of the program's own handlers. Put"
                        + " it back with \"attach " + attachment.id + "\", or choose another id.");
            }
            if (existing == null
                    && BY_ID.values().stream().filter(h -> h.origin != null).count() >= MAX_FROM_CONSOLES) {
                throw new IllegalArgumentException("Consoles have made " + MAX_FROM_CONSOLES
                        + " handlers, which is the limit. Detach one and use its id again.");
            }
        }
        BY_ID.remove(attachment.id);
        BY_ID.put(attachment.id, attachment);
        publish();
    }

    private static synchronized AttachedHandler getOrThrow(String id) {
        AttachedHandler attachment = BY_ID.get(id);
        if (attachment == null) {
            throw new IllegalArgumentException("There is no handler \"" + id + "\". \"handlers\" lists them.");
        }
        return attachment;
    }

    private static boolean removeIf(Predicate<AttachedHandler> toRemove) {
        List<AttachedHandler> stopped = new ArrayList<>();
        boolean any;
        synchronized (HandlerRegistry.class) {
            for (AttachedHandler attachment : BY_ID.values()) {
                if (toRemove.test(attachment) && stop(attachment, State.DETACHED, null, "")) {
                    stopped.add(attachment);
                }
            }
            any = BY_ID.values().removeIf(toRemove);
        }
        stopped.forEach(HandlerRegistry::closeIfFromConsole);
        return any;
    }

    /** Returns false if the handler had already stopped. */
    private static synchronized boolean stop(
            AttachedHandler attachment, State state, @Nullable Throwable cause, String event) {
        if (attachment.state != State.ATTACHED) {
            return false;
        }
        attachment.failure = cause;
        attachment.failedOn = event;
        attachment.state = state;
        attachment.invoker.disable();
        publish();
        return true;
    }

    static void fail(AttachedHandler attachment, String eventName, Throwable thrown) {
        if (!attachment.invoker.matches(eventName)) {
            stopMatchingPrefixes(attachment, eventName, thrown);
            return;
        } else if (!stop(attachment, State.FAILED, thrown, eventName)) {
            return;
        }
        closeIfFromConsole(attachment);
        PendingEvent event = new PendingEvent(failureEvent());
        event.putMetadata("handler", attachment.id);
        event.putMetadata("event", eventName);
        event.putError(thrown);
        event.putReserved("stacktrace", AttachedHandler.stackLines(thrown), false);
        event.emit();
        ProbeLog.warn("The handler \"" + attachment.id + "\" was detached. On " + eventName + " it threw "
                + Throwables.summary(thrown));
    }

    /**
     * The handler got a span's ending only because it names the span's prefix. It may have been written for a plain event
     * of that name which has not been used yet, so it stays attached for that event.
     */
    private static void stopMatchingPrefixes(AttachedHandler attachment, String eventName, Throwable thrown) {
        synchronized (HandlerRegistry.class) {
            attachment.invoker.stopMatchingPrefixes();
            publish();
        }
        ProbeLog.warn("The handler \"" + attachment.id + "\" no longer gets spans by their prefix. On " + eventName
                + " it threw " + Throwables.summary(thrown));
    }

    /** The failure event is registered only once a handler has failed. */
    private static EventHandle failureEvent() {
        EventHandle failure = Registry.declare("telltale.handler.failure", Handler.class.getName());
        failure.describe("A handler threw, and was detached")
                .describeMetadata("handler", "Its id")
                .describeMetadata("event", "The event that it was handling")
                .describeMetadata("kind", "The throwable's class")
                .describeMetadata("reason", "Its message")
                .describeMetadata("stacktrace", "Its stack trace, a line each");
        return failure;
    }

    /** Closes a handler that a console's factory made. The program closes its own. */
    private static void closeIfFromConsole(AttachedHandler attachment) {
        if (attachment.origin != null && attachment.invoker.handler() instanceof AutoCloseable closeable) {
            try {
                closeable.close();
            } catch (Throwable e) {
                // After a failure this runs on the emitting thread, so it must not throw.
                ProbeLog.warn("Closing the handler \"" + attachment.id + "\" threw " + Throwables.summary(e));
            }
        }
    }

    private static void publish() {
        EmitWarmUp.run();
        Registry.setHandlers(BY_ID.values().stream()
                .filter(attachment -> attachment.state == State.ATTACHED)
                .map(attachment -> attachment.invoker)
                .toList());
    }
}

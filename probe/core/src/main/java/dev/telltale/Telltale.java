package dev.telltale;

import dev.telltale.internal.context.PropagatingExecutor;
import dev.telltale.internal.context.PropagatingFuture;
import dev.telltale.internal.context.PropagatingScheduler;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.discovery.UnwovenWarning;
import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.event.PendingEvent;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.handler.HandlerRegistry;
import dev.telltale.internal.server.Probe;
import dev.telltale.internal.span.OffSpan;
import dev.telltale.internal.span.SpanHandle;
import dev.telltale.internal.traced.UndecidedCall;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Declares events and spans, attaches handlers to them, and lets a console watch.
 *
 * <pre>{@code
 * static final EventType HIT = Telltale.event("shop.cache.hit");
 * static final SpanType QUERY = Telltale.span("shop.db.query");
 *
 * Telltale.listen();
 * HIT.measure("bytes", size).with("key", key).emit();
 * List<Row> rows = QUERY.with("table", table).call(span -> select());
 * }</pre>
 *
 * <p><b>Names</b> are dot-separated segments, at most 255 characters in all, with no spaces, stars or control
 * characters. In a <b>pattern</b>, {@code *} is one segment and {@code **} any number of them, none included. A bad name
 * or pattern is an {@link IllegalArgumentException}, whether or not anyone is watching. Names that begin with {@code
 * telltale.} are Telltale's own.
 *
 * <p><b>Off is free.</b> While a name has no handler and no console is watching, emitting through its handle reads a
 * field and branches: it reads no clock and allocates nothing.
 *
 * <p>Every method may be called from any thread. No thread, socket or file exists until {@link #listen()}, or until one
 * of the system properties {@code telltale.listen} and {@code telltale.record} asks for it. The one exception is a
 * short-lived thread that, in a large application, checks at first use that its decorators were woven.
 */
public final class Telltale {
    static {
        UnwovenWarning.logForDecorators();
        Probe.startAsConfigured();
    }

    private Telltale() {}

    /** Registers an event and returns its handle, the same one for each call with this name. Keep it in a constant. */
    public static EventType event(String name) {
        return Registry.declare(name);
    }

    /** Registers {@code prefix.start}, {@code prefix.stop} and {@code prefix.exception}, and returns their handle. */
    public static SpanType span(String prefix) {
        return SpanHandle.declare(prefix);
    }

    /**
     * Emits an event by name, at the cost of a map look-up more than a handle. The maps are read before this returns and
     * are not kept. A null measurement is left out. A name that is used only here is listed as undeclared.
     */
    public static void execute(
            String name, Map<String, ? extends Number> measurements, Map<String, ? extends @Nullable Object> metadata) {
        EventHandle handle = Registry.use(name);
        if (handle.enabled()) {
            PendingEvent.of(handle, measurements, metadata).emit();
        }
    }

    /**
     * The innermost open span of this thread; where there is none, a span that ignores every call. In a propagated task,
     * a hand-emitted pair or another tracer's span it only gives its {@link Span#traceparent() context}, and ignores
     * fields and endings.
     */
    public static Span currentSpan() {
        SpanScope scope = UndecidedCall.peek(ThreadState.get());
        return scope == null ? OffSpan.INSTANCE : scope;
    }

    /**
     * Attaches a handler to every event that matches the pattern, including names first seen later. A span's three events
     * are {@code prefix.*}. The prefix alone, with no star, stands for its {@code .stop} and {@code .exception}, unless the
     * program has an event of that name.
     *
     * @throws IllegalArgumentException if an attached handler has this id. A failed or detached one is replaced.
     */
    public static void attach(String id, String pattern, Handler handler) {
        attach(id, List.of(pattern), handler);
    }

    /** As {@link #attach(String, String, Handler)}. An event that matches several patterns is handled once. */
    public static void attach(String id, List<String> patterns, Handler handler) {
        HandlerRegistry.attach(id, patterns, handler);
    }

    /**
     * Removes a handler, whatever its state. A call that another thread has begun may still be running on return.
     *
     * @return false if there is no such handler
     */
    public static boolean detach(String id) {
        return HandlerRegistry.remove(id);
    }

    /**
     * Lets a console attach a handler of yours: {@code attach ID PATTERN kind}. The factory runs at each attach. A
     * handler that is {@link AutoCloseable} is closed when it is detached or fails. Telltale's own kinds, now and later,
     * have no dot in their names, so one such as {@code shop.audit} never clashes.
     *
     * @throws IllegalArgumentException if this kind exists
     */
    public static void offer(String kind, String description, Supplier<? extends Handler> factory) {
        Objects.requireNonNull(factory, "factory");
        Extensions.kind(kind, Objects.requireNonNull(description, "description"), (request, session) -> factory.get());
    }

    /** The handlers, in attach order, with a pattern that can match the prefix or a name below it. "" lists all. */
    public static List<HandlerInfo> handlers(String prefix) {
        return HandlerRegistry.list(prefix);
    }

    /** Every registered event, sorted by name. */
    public static List<EventInfo> events() {
        Extensions.install();
        return Registry.describeAll();
    }

    /** The sorted prefixes whose {@code .start} and {@code .stop} are both registered. */
    public static List<String> spannablePrefixes() {
        Extensions.install();
        return Registry.spannablePrefixes();
    }

    /** An executor whose tasks run inside the span that was current when each was submitted. */
    public static Executor propagating(Executor executor) {
        return task -> executor.execute(SpanLink.capture().wrap(task));
    }

    /** As {@link #propagating(Executor)}. Shutting down the result shuts down the given executor. */
    public static ExecutorService propagating(ExecutorService executor) {
        return new PropagatingExecutor(executor);
    }

    /** As {@link #propagating(ExecutorService)}. Every run of a repeating task has the same parent. */
    public static ScheduledExecutorService propagating(ScheduledExecutorService executor) {
        return new PropagatingScheduler(executor);
    }

    /**
     * A future that completes as the stage does, and whose dependent stages run inside the span that is current now.
     * That covers the {@code Async} methods too, unless you give them an executor that is not propagating. Cancelling the
     * result cancels the stage, if that is a {@link java.util.concurrent.Future}.
     */
    public static <T extends @Nullable Object> CompletableFuture<T> propagating(CompletionStage<T> stage) {
        return PropagatingFuture.of(stage);
    }

    /**
     * Opens this program's socket, so that consoles can find it. A second call returns the same listener. Events stay off
     * until a console watches. The one thread that this starts is a daemon.
     *
     * <p>It never throws: if the socket cannot be opened, the cause is logged to {@code System.Logger} "telltale", and
     * {@link Listener#socket()} is empty.
     */
    public static Listener listen() {
        return Probe.listen();
    }
}

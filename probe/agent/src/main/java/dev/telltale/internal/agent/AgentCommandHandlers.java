package dev.telltale.internal.agent;

import dev.telltale.internal.agent.hook.HookTable;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.agent.jfr.JfrEvents;
import dev.telltale.internal.agent.ready.Instruments;
import dev.telltale.internal.agent.trace.ActiveTraces;
import dev.telltale.internal.agent.trace.CodeSearch;
import dev.telltale.internal.agent.weave.WeavingEngine;
import dev.telltale.internal.extension.CommandRequest;
import dev.telltale.internal.extension.ConsoleSession;
import dev.telltale.internal.extension.Extensions;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the agent adds to the socket. One command runs at a time. */
final class AgentCommandHandlers {
    private final WeavingEngine engine;
    private final ActiveTraces traces;
    private final Instruments instruments;
    private final JfrEvents jfr = new JfrEvents();
    private final Predicate<ConsoleSession> onStop;
    private final List<Runnable> undo = new ArrayList<>();
    private final SessionEnds sessionEnds = new SessionEnds();
    private final AtomicLong changes = new AtomicLong();
    private boolean closed;
    private volatile @Nullable Status status;

    private record Status(long revision, Map<String, Object> value) {}

    /** The predicate is told of {@code agent.stop}, and says whether the socket will close. */
    AgentCommandHandlers(
            Instrumentation instrumentation,
            Supplier<HookTable> hooks,
            ScheduledExecutorService worker,
            Predicate<ConsoleSession> onStop) {
        this.engine = new WeavingEngine(instrumentation, hooks, worker);
        this.traces = new ActiveTraces(engine);
        this.instruments = new Instruments(engine, worker);
        this.onStop = onStop;
    }

    synchronized void register() {
        CodeSearch search = new CodeSearch(engine);
        add("classes", (request, session) -> search.classes(request));
        add("methods", (request, session) -> search.methods(request));
        add("trace", (request, session) -> traces.start(request, holder(request, session, traces::release)));
        add("untrace", (request, session) -> traces.stop(request.texts("targets")));
        add("instrument", (request, session) -> {
            instruments.run(request, holder(request, session, instruments::release));
            return Map.of("instruments", instruments.describe());
        });
        add("jfr", (request, session) -> jfr.run(request, holder(request, session, jfr::release)));
        add("agent.status", (request, session) -> freshStatus());
        add("agent.stop", (request, session) -> {
            close();
            return Map.of("closing", onStop.test(session));
        });
        undo.add(Extensions.state("agent", this::status));
        undo.add(BundledMetrics.install());
    }

    /** Sets up what is to be kept. A request that fails is reported, and the others go on. */
    synchronized void replay(List<Map<String, Object>> requests) {
        for (Map<String, Object> fields : requests) {
            CommandRequest request = new CommandRequest(new HashMap<>(fields));
            try {
                switch (request.text("command")) {
                    case "trace" -> traces.start(request, null);
                    case "instrument" -> instruments.run(request, null);
                    default -> jfr.run(request, null);
                }
            } catch (IllegalArgumentException | IllegalStateException refused) {
                System.err.println("Telltale: " + refused.getMessage());
            }
        }
    }

    /** Removes the commands and all that they set up. Returns the requests for what was to be kept. */
    synchronized List<Map<String, Object>> close() {
        closed = true;
        List<Map<String, Object>> kept = new ArrayList<>();
        instruments.kept().forEach(request -> kept.add(named("instrument", request)));
        traces.kept().forEach(request -> kept.add(named("trace", request)));
        jfr.kept().forEach(request -> kept.add(named("jfr", request)));
        undo.forEach(Runnable::run);
        undo.clear();
        sessionEnds.cancel();
        traces.stop(List.of());
        instruments.run(new CommandRequest(Map.of("off", true)), null);
        jfr.clear();
        return kept;
    }

    /** The session that holds what a request sets up, or null if it is kept. */
    private @Nullable ConsoleSession holder(
            CommandRequest request, ConsoleSession session, Consumer<ConsoleSession> release) {
        if (request.flag("keep")) {
            return null;
        }
        sessionEnds.add(session, () -> {
            synchronized (this) {
                release.accept(session);
                changes.incrementAndGet();
            }
        });
        return session;
    }

    private void add(String name, Extensions.Command command) {
        undo.add(Extensions.command(name, (request, session) -> {
            synchronized (this) {
                if (closed) {
                    throw new IllegalStateException("The agent has just been stopped. Try again.");
                }
                try {
                    return command.run(request, session);
                } finally {
                    changes.incrementAndGet();
                }
            }
        }));
    }

    /** The drain thread asks twice a second, so this waits for no command and is rebuilt only after a change. */
    private Map<String, Object> status() {
        Status known = status;
        long revision = engine.ledger().revision() + instruments.revision() + changes.get();
        if (known == null || known.revision() != revision) {
            known = new Status(revision, freshStatus());
            status = known;
        }
        return known.value();
    }

    private Map<String, Object> freshStatus() {
        Map<String, Object> value = new LinkedHashMap<>();
        value.put("traces", traces.describe());
        value.put("instruments", instruments.describe());
        value.put("jfr", jfr.names());
        String fault = ThreadHookState.fault();
        if (fault != null) {
            value.put("fault", fault);
        }
        return value;
    }

    private static Map<String, Object> named(String command, CommandRequest request) {
        Map<String, Object> fields = new HashMap<>(Map.of("force", true));
        request.fields().forEach((key, value) -> {
            if (value != null) {
                fields.putIfAbsent(key, value);
            }
        });
        fields.put("command", command);
        return fields;
    }
}

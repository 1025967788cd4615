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

/** The commands that the agent adds to the socket. One command runs at a time. */
final class AgentCommandHandlers {
    private final Instrumentation instrumentation;
    private final WeavingEngine engine;
    private final ActiveTraces traces;
    private final Instruments instruments;
    private final JfrEvents jfr = new JfrEvents();
    private final Predicate<ConsoleSession> onStop;
    private final List<Runnable> undo = new ArrayList<>();
    private final SessionCleanups sessionCleanups = new SessionCleanups();
    private final AtomicLong changes = new AtomicLong();
    private boolean closed;
    private volatile @Nullable Status status;

    private record Status(long revision, Map<String, Object> value) {}

    /** {@code onStop} is called for {@code agent.stop}, and returns whether the socket will close. */
    AgentCommandHandlers(
            Instrumentation instrumentation,
            Supplier<HookTable> hooks,
            ScheduledExecutorService worker,
            Predicate<ConsoleSession> onStop) {
        this.instrumentation = instrumentation;
        this.engine = new WeavingEngine(instrumentation, hooks, worker);
        this.instruments = new Instruments(engine, worker);
        this.traces = new ActiveTraces(engine, instruments::setTracing);
        this.onStop = onStop;
    }

    synchronized void register() {
        CodeSearch search = new CodeSearch(engine);
        add("classes", (request, session) -> search.classes(request));
        add("methods", (request, session) -> search.methods(request));
        add("trace", (request, session) -> traces.start(request, owner(request, session, traces::release)));
        add("untrace", (request, session) -> traces.stop(request.texts("targets")));
        add("instrument", (request, session) -> {
            instruments.run(request, owner(request, session, instruments::release));
            return Map.of("instruments", instruments.describe());
        });
        add("jfr", (request, session) -> jfr.run(request, owner(request, session, jfr::release)));
        add("agent.status", (request, session) -> buildStatus());
        add("agent.stop", (request, session) -> {
            close();
            return Map.of("closing", onStop.test(session));
        });
        undo.add(Extensions.state("agent", this::status));
        undo.add(BundledMetrics.install());
        undo.add(VirtualThreadListing.install(instrumentation));
    }

    /** Runs requests that belong to no console. If one fails, it is reported and the others still run. */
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

    /** Removes the commands and all that they set up. Returns the requests that were given with {@code --keep}. */
    synchronized List<Map<String, Object>> close() {
        closed = true;
        List<Map<String, Object>> kept = new ArrayList<>();
        instruments.kept().forEach(request -> kept.add(replayable("instrument", request)));
        traces.kept().forEach(request -> kept.add(replayable("trace", request)));
        jfr.kept().forEach(request -> kept.add(replayable("jfr", request)));
        undo.forEach(Runnable::run);
        undo.clear();
        sessionCleanups.cancel();
        traces.stop(List.of());
        instruments.run(new CommandRequest(Map.of("off", true)), null);
        jfr.clear();
        return kept;
    }

    /** The session whose end undoes the request, or null if the request has {@code --keep}. */
    private @Nullable ConsoleSession owner(
            CommandRequest request, ConsoleSession session, Consumer<ConsoleSession> release) {
        if (request.flag("keep")) {
            return null;
        }
        sessionCleanups.add(session, () -> {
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
        long revision = engine.wovenClasses().revision() + instruments.revision() + changes.get();
        if (known == null || known.revision() != revision) {
            known = new Status(revision, buildStatus());
            status = known;
        }
        return known.value();
    }

    private Map<String, Object> buildStatus() {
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

    private static Map<String, Object> replayable(String command, CommandRequest request) {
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

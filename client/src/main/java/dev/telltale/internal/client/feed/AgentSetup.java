package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.reply.AgentStatus;
import dev.telltale.internal.client.reply.InstrumentKind;
import dev.telltale.internal.client.reply.MethodTrace;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.client.request.ProgramRequest;
import dev.telltale.internal.client.request.TraceOptions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What one console has switched on in one run's agent, and what was switched on with {@code --keep}. It can be put back in
 * the next run. It is thread-safe.
 */
final class AgentSetup {
    private final Set<Long> ownTraces = ConcurrentHashMap.newKeySet();
    private volatile AgentStatus status = AgentStatus.NONE;
    private volatile boolean hasAgent;
    private volatile boolean askedToPropagate;

    /** The agent's latest status, or null once the agent has gone. */
    void update(@Nullable AgentStatus latest) {
        hasAgent = latest != null;
        status = Objects.requireNonNullElse(latest, status);
    }

    boolean hasAgent() {
        return hasAgent;
    }

    void sent(ProgramRequest<?> request, @Nullable Object reply) {
        if (reply instanceof MethodTrace trace) {
            ownTraces.add(trace.id());
        }
        askedToPropagate |= Boolean.TRUE.equals(request.arguments().get("propagate"));
    }

    /**
     * Sends it all to the next run. A trace is forced, because its classes may not be loaded yet.
     *
     * @param keepsBreakpoints whether to leave out the kind that would clear a debugger's breakpoints
     * @param warnings gets a sentence for each thing that failed
     * @return what is in effect again, such as "2 traces"
     */
    List<String> restore(Feed next, boolean keepsBreakpoints, List<String> warnings) throws InterruptedException {
        AgentStatus last = status;
        List<String> restored = new ArrayList<>();
        List<InstrumentKind> kinds = new ArrayList<>(last.instruments());
        kinds.removeIf(kind -> !kind.on());
        if (keepsBreakpoints && kinds.removeIf(kind -> kind.id().equals("spring"))) {
            warnings.add(
                    "Spans for Spring beans stay off, as they would clear breakpoints. `instrument spring` adds them.");
        }
        if (restoreKinds(kinds, next, warnings)) {
            restored.add("the ready spans");
        }
        long traces = restoreTraces(last.traces(), next, warnings);
        if (traces > 0) {
            restored.add(traces == 1 ? "1 trace" : traces + " traces");
        }
        if (!last.jfrEvents().isEmpty()
                && send(next, AgentProtocol.jfr(last.jfrEvents(), false, false), "Flight Recorder events", warnings)) {
            restored.add("Flight Recorder events");
        }
        return restored;
    }

    private boolean restoreKinds(List<InstrumentKind> kinds, Feed next, List<String> warnings)
            throws InterruptedException {
        // Only the user who asked for it may change what the program sends.
        record Flags(boolean keep, boolean propagate) {}
        Map<Flags, List<String>> groups = new LinkedHashMap<>();
        for (InstrumentKind kind : kinds) {
            Flags flags = new Flags(kind.keep(), kind.propagate() && (askedToPropagate || kind.keep()));
            groups.computeIfAbsent(flags, absent -> new ArrayList<>()).add(kind.id());
        }
        boolean any = false;
        for (Map.Entry<Flags, List<String>> group : groups.entrySet()) {
            Flags flags = group.getKey();
            any |= send(
                    next,
                    AgentProtocol.instrument(group.getValue(), false, flags.keep(), flags.propagate()),
                    "The ready spans",
                    warnings);
        }
        return any;
    }

    private long restoreTraces(List<MethodTrace> traces, Feed next, List<String> warnings) throws InterruptedException {
        long count = 0;
        for (MethodTrace trace : traces) {
            if (trace.keep() || ownTraces.contains(trace.id())) {
                String what = "The trace of " + String.join(", ", trace.targets());
                if (isKeptIn(next, trace)
                        || send(next, AgentProtocol.trace(trace.targets(), options(trace)), what, warnings)) {
                    count++;
                }
            }
        }
        return count;
    }

    /** The new run has it already if it was given at the launch, or if another console has put it back. */
    private static boolean isKeptIn(Feed next, MethodTrace wanted) throws InterruptedException {
        try {
            return wanted.keep()
                    && next.send(AgentProtocol.status()).traces().stream()
                            .anyMatch(trace -> trace.targets().equals(wanted.targets())
                                    && options(trace).equals(options(wanted)));
        } catch (ClientException noAgentYet) {
            return false;
        }
    }

    private static TraceOptions options(MethodTrace trace) {
        return new TraceOptions(trace.args(), trace.result(), trace.where(), (int) trace.depth(), true, trace.keep());
    }

    private static boolean send(Feed next, ProgramRequest<?> request, String what, List<String> warnings)
            throws InterruptedException {
        try {
            next.send(request);
            return true;
        } catch (ClientException refused) {
            warnings.add(what + " could not be put back. " + refused.getMessage());
            return false;
        }
    }
}

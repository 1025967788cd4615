package dev.telltale.internal.client.request;

import dev.telltale.internal.client.reply.AgentStatus;
import dev.telltale.internal.client.reply.CodeMatches;
import dev.telltale.internal.client.reply.InstrumentKind;
import dev.telltale.internal.client.reply.JfrStatus;
import dev.telltale.internal.client.reply.LoadedClass;
import dev.telltale.internal.client.reply.LoadedMethod;
import dev.telltale.internal.client.reply.MethodTrace;
import dev.telltale.internal.client.reply.RemovedTraces;
import java.util.List;
import java.util.Map;

/** Requests that the agent answers. With {@code keep}, a change stays when this console disconnects. */
public final class AgentProtocol {
    /** As the limit of a search, it leaves the choice to the agent. */
    public static final int DEFAULT_LIMIT = 0;

    /** The promised kinds, only for completion while no agent is there to report its own. */
    public static final List<String> PROMISED_KINDS =
            List.of("http", "jdbc", "client", "redis", "kafka", "spring", "tests", "logs", "async", "jvm");

    public static final StateTopic<AgentStatus> STATE =
            new StateTopic<>("agent", state -> AgentStatus.of(state.object("value")));

    private AgentProtocol() {}

    /** The state topic may be half a second old. This is current. */
    public static ProgramRequest<AgentStatus> status() {
        return ProgramRequest.query("agent.status", Map.of(), AgentStatus::of);
    }

    /** Restores every class and removes the agent. Returns whether the socket will close too, because it is the agent's. */
    public static ProgramRequest<Boolean> stop() {
        return ProgramRequest.change("agent.stop", Map.of(), reply -> reply.flag("closing"));
    }

    /** @param pattern part of a name, or a pattern with {@code *}. If it is empty, the application's own classes are listed */
    public static ProgramRequest<CodeMatches<LoadedClass>> classes(String pattern, int limit) {
        return ProgramRequest.query(
                        "classes",
                        Map.of("pattern", pattern, "application", pattern.isEmpty(), "limit", limit),
                        reply -> CodeMatches.of(reply, "classes", LoadedClass::of))
                .loadingAgent();
    }

    /** @param pattern {@code CLASS} or {@code CLASS#METHOD} */
    public static ProgramRequest<CodeMatches<LoadedMethod>> methods(String pattern, int limit) {
        return ProgramRequest.query(
                        "methods",
                        Map.of("class", pattern, "limit", limit),
                        reply -> CodeMatches.of(reply, "methods", LoadedMethod::of))
                .loadingAgent();
    }

    /** @param targets each is {@code CLASS#METHOD}, with {@code *} for any text */
    public static ProgramRequest<MethodTrace> trace(List<String> targets, TraceOptions options) {
        Map<String, ?> arguments = Map.of(
                "targets",
                targets,
                "args",
                options.args(),
                "result",
                options.result(),
                "where",
                options.where(),
                "depth",
                options.depth(),
                "force",
                options.force(),
                "keep",
                options.keep());
        return ProgramRequest.change("trace", arguments, MethodTrace::of).loadingAgent();
    }

    /** @param traces the id or a target of each trace to remove. An empty list removes all */
    public static ProgramRequest<RemovedTraces> untrace(List<String> traces) {
        return ProgramRequest.change("untrace", Map.of("targets", traces), RemovedTraces::of);
    }

    /** Turns ready spans on or off. No kinds, or {@code all}, means all. The reply lists every kind. With {@code TELLTALE_LOGS=false} in this process's environment, log records stay off. */
    public static ProgramRequest<List<InstrumentKind>> instrument(
            List<String> kinds, boolean off, boolean keep, boolean propagate) {
        boolean withoutLogs = "false".equalsIgnoreCase(System.getenv("TELLTALE_LOGS"));
        Map<String, ?> arguments =
                Map.of("kinds", kinds, "off", off, "keep", keep, "propagate", propagate, "withoutLogs", withoutLogs);
        return ProgramRequest.change("instrument", arguments, InstrumentKind::listIn)
                .loadingAgent();
    }

    /** The kinds of ready spans that the agent has. */
    public static ProgramRequest<List<InstrumentKind>> instrumentKinds() {
        return ProgramRequest.query("agent.status", Map.of(), InstrumentKind::listIn)
                .loadingAgent();
    }

    /** Turns Flight Recorder events on or off. With no names, {@code off} means all, and otherwise nothing changes. */
    public static ProgramRequest<JfrStatus> jfr(List<String> names, boolean off, boolean keep) {
        return ProgramRequest.change("jfr", Map.of("names", names, "off", off, "keep", keep), JfrStatus::of)
                .loadingAgent();
    }
}

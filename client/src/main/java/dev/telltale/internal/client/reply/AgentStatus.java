package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;
import java.util.List;

/**
 * What the agent is doing in a program.
 *
 * @param jfrEvents the names of the Flight Recorder events that are on
 * @param fault an error in the agent itself, or empty
 */
public record AgentStatus(
        List<MethodTrace> traces, List<InstrumentKind> instruments, List<String> jfrEvents, String fault) {
    /** The status of a program that has no agent. */
    public static final AgentStatus NONE = new AgentStatus(List.of(), List.of(), List.of(), "");

    public static AgentStatus of(Message message) {
        return new AgentStatus(
                message.objects("traces").stream().map(MethodTrace::of).toList(),
                message.objects("instruments").stream().map(InstrumentKind::of).toList(),
                message.texts("jfr"),
                message.text("fault"));
    }
}

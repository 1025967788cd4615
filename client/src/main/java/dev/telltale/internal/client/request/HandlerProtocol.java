package dev.telltale.internal.client.request;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.reply.HandlerKindInfo;
import dev.telltale.internal.client.reply.PrintedEvent;
import dev.telltale.internal.protocol.Message;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Requests about a program's handlers, as docs/protocol.md defines them. Most return all of its handlers. */
public final class HandlerProtocol {
    public static final StateTopic<List<HandlerRow>> STATE = new StateTopic<>(
            "handlers",
            state -> state.objects("value").stream().map(HandlerRow::of).toList());

    private HandlerProtocol() {}

    /** The state topic may be half a second old. This is current. */
    public static ProgramRequest<List<HandlerRow>> list() {
        return ProgramRequest.query("handlers", Map.of(), HandlerRow::listOf);
    }

    /** The kinds that {@link #attach} accepts, sorted by name. They include those that the agent would add. */
    public static ProgramRequest<List<HandlerKindInfo>> kinds() {
        return ProgramRequest.query("kinds", Map.of(), HandlerKindInfo::listOf);
    }

    /**
     * @param where a filter, or empty
     * @param keep whether the handler stays when this console disconnects
     */
    public static ProgramRequest<List<HandlerRow>> attach(
            String id, List<String> patterns, String kind, String where, Map<String, String> options, boolean keep) {
        ProgramRequest<List<HandlerRow>> request = ProgramRequest.change(
                "attach",
                Map.of(
                        "handler",
                        id,
                        "patterns",
                        patterns,
                        "kind",
                        kind,
                        "where",
                        where,
                        "options",
                        options,
                        "keep",
                        keep),
                HandlerRow::listOf);
        return HandlerKindInfo.isInAgent(kind) ? request.loadingAgent() : request;
    }

    /** Puts a detached or failed handler back. */
    public static ProgramRequest<List<HandlerRow>> reattach(String id) {
        return ProgramRequest.change("attach", Map.of("handler", id), HandlerRow::listOf);
    }

    public static ProgramRequest<List<HandlerRow>> detach(String id) {
        return ProgramRequest.change("detach", Map.of("handler", id), HandlerRow::listOf);
    }

    /** A listener for the events that this console's {@code print} handlers send. */
    public static StreamListener onPrint(Consumer<PrintedEvent> action) {
        return new StreamListener() {
            @Override
            public void notice(ProgramRun source, Message notice) {
                if (notice.text("topic").equals("print")) {
                    action.accept(PrintedEvent.of(source, notice));
                }
            }
        };
    }
}

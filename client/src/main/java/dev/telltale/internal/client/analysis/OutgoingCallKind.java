package dev.telltale.internal.client.analysis;

import dev.telltale.internal.client.span.SpanNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kinds of call to another system that the agent makes spans for. A new kind needs only a constant here. */
public enum OutgoingCallKind {
    /** The advice for a repeated statement depends on the statement. */
    DATABASE("jdbc.", "", ""),
    REDIS(
            "redis.",
            "command",
            "Send the commands together, in a pipeline or as one command for many keys, such as MGET."),
    KAFKA("kafka.send", "topic", "Send all the records first, and wait for their acknowledgements afterwards."),
    HTTP("http.client.request", "", "Ask for all the items in one request, or cache the answers."),
    GRPC("grpc.client.call", "rpc", "Ask for all the items in one call or one stream, or cache the answers.");

    private static final List<OutgoingCallKind> ALL = List.of(values());

    private final String spanName;
    private final String targetKey;
    private final String repeatAdvice;

    /**
     * @param spanName the name of its spans or, if it ends in a dot, the start of their names
     * @param targetKey the metadata that says what is called and holds no ids; empty if that is SQL or an address
     * @param repeatAdvice what to do about an N+1
     */
    OutgoingCallKind(String spanName, String targetKey, String repeatAdvice) {
        this.spanName = spanName;
        this.targetKey = targetKey;
        this.repeatAdvice = repeatAdvice;
    }

    /** Null if spans of this name are not the agent's calls. */
    public static @Nullable OutgoingCallKind of(String name) {
        for (OutgoingCallKind kind : ALL) {
            if (kind.spanName.endsWith(".") ? name.startsWith(kind.spanName) : name.equals(kind.spanName)) {
                return kind;
            }
        }
        return null;
    }

    /** Whether another service answers it, and not a store of data. A load test makes such calls. */
    public boolean isRequest() {
        return this == HTTP || this == GRPC;
    }

    /**
     * Whether a call came after the one before it without the program waiting for that one's answer. Clients of Redis and
     * Kafka then send them together, so it is no N+1. A producer that is busy with other work between sends is not waiting.
     */
    public static boolean isPipelined(SpanNode call, long previousEndNanos) {
        OutgoingCallKind kind = of(call.name());
        long gapNanos = call.startNanos() - previousEndNanos;
        return (kind == REDIS && gapNanos < 0) || (kind == KAFKA && (gapNanos < 0 || gapNanos > call.durationNanos()));
    }

    public String repeatAdvice() {
        return repeatAdvice;
    }

    String targetKey() {
        return targetKey;
    }
}

package dev.telltale.internal.client.analysis;

import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sql.SqlShape;

/** Knows the spans that stand for a call to a database or another service. */
public final class OutgoingCalls {
    public static final String CONNECT = "jdbc.connect";

    private OutgoingCalls() {}

    /** Whether the agent makes spans of this name for such calls. */
    public static boolean isReadyCall(String name) {
        return OutgoingCallKind.of(name) != null;
    }

    public static boolean isHttp(String name) {
        return OutgoingCallKind.of(name) == OutgoingCallKind.HTTP;
    }

    /** Whether it is a request to another service, by HTTP or gRPC. */
    public static boolean isRequest(String name) {
        OutgoingCallKind kind = OutgoingCallKind.of(name);
        return kind != null && kind.isRequest();
    }

    /** The agent's calls, and a program's own spans that have SQL or an address and no children. */
    public static boolean isCall(SpanNode span) {
        if (isReadyCall(span.name())) {
            return true;
        } else if (span.firstChild() != null || span.parentId() == 0 || span.hasRemoteParent()) {
            return false;
        }
        FieldValues fields = span.fields();
        return fields.get("url") instanceof String || Shapes.sql(fields, span.id()) != null;
    }

    /** Whether a stack is inside a JDBC statement, fetch or commit. */
    public static boolean isInDatabaseCall(CallStack stack) {
        return stack.anyMatch(frame -> !frame.isApplication()
                && ((frame.method().startsWith("execute") && frame.className().contains("Statement"))
                        || (frame.method().equals("next") && frame.className().contains("ResultSet"))
                        || (frame.method().equals("commit") && frame.className().contains("Connection"))));
    }

    /** What a call asks for, in words: its statement, its method and address, or its command. */
    public static String describe(CallWork work) {
        SqlShape sql = work.sql();
        if (sql != null) {
            return sql.text();
        } else if (work.route().isEmpty()) {
            return work.span().name();
        }
        return work.span().fields().get("method") instanceof String method ? method + " " + work.route() : work.route();
    }
}

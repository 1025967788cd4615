package dev.telltale.internal.client.analysis;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.SpanNode;
import java.util.Set;

/**
 * What a span is called in trees and flame graphs. The agent's spans share a few names, so a request is called by its
 * route, a query by its statement and a call by its address. A program's own spans keep their names.
 */
public final class SpanLabels {
    private static final int MAX_CHARS = 300;

    /** The agent's spans that begin a piece of work. Their {@code route} says which one. */
    private static final Set<String> ROUTED = Set.of(
            "http.server.request",
            "grpc.server.call",
            "kafka.process",
            "job.run",
            "message.handle",
            "test.run",
            "test.setup",
            "test.teardown");

    /** For a merged tree that keeps routes, statements and addresses apart. */
    public static final MergedTree.Subjects SUBJECTS = new MergedTree.Subjects() {
        @Override
        public boolean appliesTo(String name) {
            return ROUTED.contains(name) || OutgoingCalls.isReadyCall(name);
        }

        @Override
        public String of(SpanNode span) {
            return subject(span);
        }
    };

    private SpanLabels() {}

    /** @param names those of the span's trace */
    public static String of(SpanNode span, ShortNames names) {
        String subject = subject(span);
        return subject.isEmpty() ? names.of(span.name()) : subject;
    }

    /** The route, statement or address, without the values that differ from call to call. Empty for any other span. */
    public static String subject(SpanNode span) {
        String name = span.name();
        String subject = "";
        if (ROUTED.contains(name)) {
            subject = Shapes.served(span.fields());
        } else if (OutgoingCalls.isReadyCall(name) && !CallWork.isTransactionStep(span)) {
            subject = SqlSummary.of(OutgoingCalls.describe(CallWork.alone(span)));
        }
        if (subject.length() > MAX_CHARS) {
            return subject.substring(0, subject.offsetByCodePoints(MAX_CHARS + 1, -1)) + "...";
        }
        return subject.equals(name) ? "" : subject;
    }
}

package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.encoding.ProgramEncoder;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.sample.CallSite;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.SampleRound;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Turns one program's spans and events, as a model holds them, back into the stream that a probe sends. */
final class StreamEncoder extends ProgramEncoder {
    StreamEncoder(FrameSink sink, int program, ProgramRun source, Function<String, Optional<NameInfo>> registry)
            throws IOException {
        super(sink, program, source.hello(), registry);
    }

    static String endingName(SpanNode span) {
        return span.name() + (span.status() == SpanNode.Status.ERROR ? Names.EXCEPTION : Names.STOP);
    }

    static boolean hasEnded(SpanNode span) {
        return span.status() == SpanNode.Status.OK || span.status() == SpanNode.Status.ERROR;
    }

    void start(Trace trace, SpanNode span) throws IOException {
        start(identity(trace, span), span.startNanos(), startFields(span));
    }

    void end(Trace trace, SpanNode span) throws IOException {
        FieldValues added = span.fields();
        FieldValues started = startFields(span);
        added.measurements().entrySet().removeAll(started.measurements().entrySet());
        added.metadata().entrySet().removeAll(started.metadata().entrySet());
        end(
                identity(trace, span),
                span.endNanos(),
                span.durationNanos(),
                span.status() == SpanNode.Status.ERROR,
                added);
    }

    void event(EventRecord event) throws IOException {
        event(
                event.name(),
                event.thread(),
                event.timeNanos(),
                event.spanId(),
                event.parentId(),
                new FieldValues(event.measurements(), event.metadata()));
    }

    private static SpanIdentity identity(Trace trace, SpanNode span) {
        // A root's id gives the trace's, unless the trace began elsewhere or came from another tool.
        boolean withTrace = span.hasRemoteParent()
                || (span == trace.root()
                        && (span.parentId() != 0
                                || !trace.traceId()
                                        .equals(Ids.trace(span.source().traceSalt(), span.id()))));
        return new SpanIdentity(
                span.name(),
                span.thread(),
                span.id(),
                span.parentId(),
                span.hasRemoteParent(),
                withTrace ? trace.traceId() : "");
    }

    static boolean hasStacks(SpanNode span) {
        return !span.capturedStack().isEmpty() || !span.samples().isEmpty();
    }

    /** A span keeps only the sums of its samples, so they all get one time: its end, or its start if it has not ended. */
    static long stacksTimeNanos(SpanNode span) {
        return hasEnded(span) ? span.endNanos() : span.startNanos();
    }

    /** Sends a span's samples and call site. Its start or ending must have been sent before. */
    void stacks(SpanNode span) throws IOException {
        CallStack site = span.capturedStack();
        send(new SampleRound(
                stacksTimeNanos(span) - epochOffsetNanos(),
                0,
                0,
                SampleRound.JvmUsage.NONE,
                span.samples(),
                site.isEmpty() ? List.of() : List.of(new CallSite(span.id(), site))));
    }

    /** Sends what a round says of the whole JVM, without its samples. */
    void usage(SampleRound round, long timeNanos) throws IOException {
        send(new SampleRound(
                timeNanos - epochOffsetNanos(),
                round.intervalNanos(),
                round.costNanos(),
                round.usage(),
                List.of(),
                List.of()));
    }

    private static FieldValues startFields(SpanNode span) {
        FieldValues values = new FieldValues(new LinkedHashMap<>(), new LinkedHashMap<>());
        span.source().decode(span.encodedStart(), values.measurements(), values.metadata());
        return values;
    }
}

package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.span.MemoryBudget;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Tick;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.protocol.sample.SampleRound;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Passes on each whole trace in which a span or an event passes a filter, with its samples and call sites. It also passes on
 * matching events outside any span, and the JVM's usage.
 */
final class FilteringSink implements FrameSink {
    private final Model model =
            new Model(new MemoryBudget(MemoryBudget.forHeap().assembling(), 0));
    private final ModelSink assembly = new ModelSink(model, () -> false);
    private final Encoders encoders;
    private final Filter filter;
    private final List<Trace> traces = new ArrayList<>();
    private final List<EventRecord> events = new ArrayList<>();
    private final List<TimedRound> rounds = new ArrayList<>();

    private record TimedRound(ProgramRun source, SampleRound round, long timeNanos) {}

    FilteringSink(Filter filter, FrameSink next) {
        this.filter = filter;
        this.encoders = new Encoders(next, model::name);
        model.addListener(new StreamListener() {
            @Override
            public boolean wants(String name) {
                return true;
            }

            @Override
            public void event(EventRecord event) {
                if (event.spanId() == 0 && filter.test(event)) {
                    events.add(event);
                }
            }

            @Override
            public void trace(Trace trace) {
                traces.add(trace);
            }

            @Override
            public void samples(ProgramRun source, SampleRound round, long timeNanos) {
                if (round.intervalNanos() > 0) {
                    rounds.add(new TimedRound(source, round, timeNanos));
                }
            }
        });
    }

    /** Events that came as a count only, and so could not be judged. */
    long dropped() {
        return model.totals().dropped();
    }

    @Override
    public void accept(int program, Frame frame) throws IOException {
        assembly.accept(program, frame);
        writePassing();
        if (frame.kind() == Frame.HELLO) {
            for (ProgramRun source : model.sources()) {
                encoders.of(source);
            }
        } else if (frame.kind() == Frame.TICK) {
            encoders.tick(Tick.read(frame).epochNanos());
        }
    }

    void finish() throws IOException {
        assembly.close();
        writePassing();
        encoders.state(Encoders.stateOf(model));
        encoders.flush();
    }

    private void writePassing() throws IOException {
        for (Trace trace : traces) {
            if (TraceSelection.anySpanPasses(trace, filter)
                    || trace.spans().stream()
                            .anyMatch(span -> span.marks().stream().anyMatch(filter::test))) {
                write(trace);
            }
        }
        for (EventRecord event : events) {
            encoders.of(event.source()).event(event);
        }
        for (TimedRound each : rounds) {
            encoders.of(each.source).usage(each.round, each.timeNanos);
        }
        rounds.clear();
        traces.clear();
        events.clear();
    }

    private void write(Trace trace) throws IOException {
        for (SpanNode span : trace.spans()) {
            StreamEncoder encoder = encoders.of(span.source());
            if (span.sawStart()) {
                encoder.start(trace, span);
            }
            for (EventRecord mark : span.marks()) {
                encoder.event(mark);
            }
            if (StreamEncoder.hasEnded(span)) {
                encoder.end(trace, span);
            }
            if (StreamEncoder.hasStacks(span)) {
                encoder.stacks(span);
            }
        }
    }
}

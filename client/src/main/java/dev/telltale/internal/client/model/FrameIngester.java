package dev.telltale.internal.client.model;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.span.PrefixState;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.DropCounts;
import dev.telltale.internal.protocol.FieldReader;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.RecordCursor;
import dev.telltale.internal.protocol.RecordKind;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.protocol.Tick;
import dev.telltale.internal.protocol.sample.SampleDecoder;
import dev.telltale.internal.protocol.sample.SampleRound;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts the frames that follow one hello into the model. One thread feeds it. */
public final class FrameIngester implements AutoCloseable {
    /** All recent events are kept up to this rate, and in bursts up to this size. Above that, only some are. */
    private static final long NANOS_FOR_A_RECENT_EVENT = 200_000;

    private static final int RECENT_BURST = 2_500;
    private static final int MAX_WAITING_EVENTS = 100_000;
    private static final int MAX_TOPICS = 64;
    /** The two clocks move apart by more than this when the machine sleeps or its time is set. Less is ignored. */
    private static final long CLOCK_STEP_NANOS = 500_000_000;

    final Map<String, Message> state = new HashMap<>();

    private final Model model;
    private final ProgramRun source;
    private final ThreadNames threads;
    private final RecordCursor record = new RecordCursor();
    private final SampleDecoder sampleDecoder;
    /** Events wait here for a tick, which shows that all earlier records, such as their starts, have arrived. */
    private final List<Waiting> waiting = new ArrayList<>();

    private final Set<PrefixState> droppedEndings = new HashSet<>();
    private final List<Runnable> listenerCalls = new ArrayList<>();
    private @Nullable NameState[] names = new NameState[64];
    private int durationKeyId;
    private long epochOffsetNanos;

    private int recentLeft = RECENT_BURST;
    private long lastTickNanos;
    private boolean closed;

    private record Waiting(
            EventRecord event,
            NameState name,
            List<StreamListener> listeners,
            @Nullable SpanNode span,
            boolean whole,
            boolean recent,
            boolean example) {}

    FrameIngester(Model model, ProgramRun source) {
        this(model, source, new ThreadNames(), new SampleDecoder());
    }

    private FrameIngester(Model model, ProgramRun source, ThreadNames threads, SampleDecoder sampleDecoder) {
        this.threads = threads;
        this.sampleDecoder = sampleDecoder;
        this.model = model;
        this.source = source;
        this.epochOffsetNanos = source.hello().number("time") - source.hello().number("monotonic");
    }

    public ProgramRun source() {
        return source;
    }

    /** Frames of kinds that the model does not use are ignored. */
    public void accept(Frame frame) throws ProtocolException {
        boolean json = frame.kind() == Frame.REGISTRY || frame.kind() == Frame.STATE || frame.kind() == Frame.NOTICE;
        Message message = json ? frame.message() : Message.of(null);
        model.lock.lock();
        try {
            switch (frame.kind()) {
                case Frame.BATCH -> batch(frame);
                case Frame.DROPS -> drops(frame);
                case Frame.TICK -> tick(Tick.read(frame));
                case Frame.SAMPLES -> samples(sampleDecoder.decode(frame));
                case Frame.REGISTRY -> registry(message);
                case Frame.STATE -> state(message);
                case Frame.NOTICE ->
                    listenerCalls.add(() -> model.listeners.forEach(listener -> listener.notice(source, message)));
                default -> {}
            }
        } finally {
            unlockAndCallListeners();
        }
    }

    /** Ends the stream: what was waiting is passed on, and open trees are finished in their current state. */
    @Override
    public void close() {
        model.lock.lock();
        try {
            if (!closed) {
                closed = true;
                release(Long.MAX_VALUE);
                model.assembler.close(source);
                model.savedRuns.remove(source);
            }
        } finally {
            unlockAndCallListeners();
        }
    }

    /**
     * Returns the ingester that takes the rest of this stream into a model. For another model than its own, this one is
     * closed, and the new one starts with the registry and state but with no figures.
     */
    public FrameIngester continueIn(Model next) {
        if (next.equals(model)) {
            return this;
        }
        close();
        FrameIngester moved = new FrameIngester(next, source, threads, sampleDecoder);
        moved.durationKeyId = durationKeyId;
        moved.epochOffsetNanos = epochOffsetNanos;
        moved.state.putAll(state);
        moved.names = new NameState[names.length];
        next.lock.lock();
        try {
            for (int id = 0; id < names.length; id++) {
                NameState name = names[id];
                moved.names[id] = name == null ? null : next.catalog.register(name.entry);
            }
            return next.add(moved);
        } finally {
            next.lock.unlock();
        }
    }

    boolean isClosed() {
        return closed;
    }

    private void unlockAndCallListeners() {
        queueTraces();
        model.lock.unlock();
        if (!listenerCalls.isEmpty()) {
            try {
                synchronized (model.listeners) {
                    listenerCalls.forEach(Runnable::run);
                }
            } finally {
                listenerCalls.clear();
            }
        }
    }

    private void queueTraces() {
        if (!model.unannounced.isEmpty()) {
            List<Trace> traces = List.copyOf(model.unannounced);
            model.unannounced.clear();
            listenerCalls.add(() -> model.listeners.forEach(listener -> traces.forEach(listener::trace)));
        }
    }

    private void registry(Message message) throws ProtocolException {
        List<String> keys = message.texts("keys");
        if (!keys.isEmpty()) {
            source.defineKeys(message.number("firstKey"), keys);
            if (keys.contains("duration")) {
                durationKeyId = (int) message.number("firstKey") + keys.indexOf("duration");
            }
        }
        for (Message entry : message.objects("names")) {
            long id = entry.number("id");
            if (id < 0 || id >= Records.MAX_NAME_IDS || entry.text("name").length() > Names.MAX_LENGTH) {
                throw new ProtocolException("a registry entry is out of range");
            }
            if (id >= names.length) {
                names = Arrays.copyOf(names, (int) id * 2);
            }
            names[(int) id] = model.catalog.register(entry);
        }
    }

    private void state(Message message) {
        if (!message.has("value")) {
            state.remove(message.text("topic"));
        } else if (state.size() < MAX_TOPICS || state.containsKey(message.text("topic"))) {
            state.put(message.text("topic"), message);
        }
    }

    private void batch(Frame frame) throws ProtocolException {
        int events = 0;
        try {
            for (record.reset(frame); record.next(); ) {
                events += switch (record.kind()) {
                    case EVENT, START, STOP, EXCEPTION -> {
                        event(name(record.nameId()));
                        yield 1;
                    }
                    case THREAD -> {
                        threads.put(record.threadId(), record.threadName());
                        yield 0;
                    }
                };
            }
        } finally {
            model.count(events, 0);
            model.assembler.keepWithinBudget();
            if (waiting.size() > MAX_WAITING_EVENTS) {
                release(Long.MAX_VALUE);
            }
        }
    }

    private void event(NameState name) throws ProtocolException {
        RecordKind kind = record.kind();
        long time = record.timeNanos() + epochOffsetNanos;
        String thread = threads.name(record.threadId());
        name.count++;
        boolean recent = recentLeft > 0;
        boolean example = name.wantsExample(time, model.catalog.names().size());
        boolean seen = recent || example || !name.listeners.isEmpty();
        boolean mark = kind == RecordKind.EVENT && record.span() != 0 && model.assembler.takesMark(record.span());
        byte[] fields = seen || mark || kind != RecordKind.EVENT ? copyFields() : null;
        SpanNode span = switch (kind) {
            case EVENT -> {
                countPlain(name);
                yield null;
            }
            case START -> {
                model.assembler.start(source, model.catalog.prefix(name), record, time, thread, fields);
                countPlain(name);
                yield null;
            }
            case STOP, EXCEPTION -> {
                model.catalog.spanSeries(name).add(Math.max(0, record.durationNanos()), kind == RecordKind.EXCEPTION);
                yield model.assembler.end(source, model.catalog.prefix(name), record, time, thread, fields);
            }
            case THREAD -> throw new IllegalArgumentException("A thread's name is no event");
        };
        if (seen || mark) {
            EventRecord event = new EventRecord(source, name.text, record, time, thread, fields);
            if (mark) {
                model.assembler.mark(event, record.fieldsLength());
            }
            if (seen) {
                recentLeft -= recent ? 1 : 0;
                waiting.add(new Waiting(
                        event, name, name.listeners, span, span == null || record.has(Records.WHOLE), recent, example));
            }
        }
    }

    /** A span counts when it ends, so its start is in no row. */
    private void countPlain(NameState name) throws ProtocolException {
        if (!name.spannable || !name.isStart) {
            long duration = durationKeyId == 0 ? -1 : FieldReader.measurement(record, durationKeyId, -1);
            model.catalog.series(name).add(duration, name.spannable && name.isException);
        }
    }

    private byte @Nullable [] copyFields() {
        int from = record.fieldsOffset();
        return record.fieldsLength() == 0
                ? null
                : Arrays.copyOfRange(record.bytes(), from, from + record.fieldsLength());
    }

    private void samples(SampleRound round) {
        long time = round.timeNanos() + epochOffsetNanos;
        if (model.savedRuns.containsKey(source)) {
            // The saved profile already counts these samples.
            round.callSites().forEach(model.assembler::addCallSite);
            round.samples().forEach(model.assembler::addSample);
        } else {
            model.samples.add(source, round, time, model.assembler);
        }
        model.assembler.keepWithinBudget();
        if (!model.listeners.isEmpty()) {
            listenerCalls.add(() -> model.listeners.forEach(listener -> listener.samples(source, round, time)));
        }
    }

    private void drops(Frame frame) throws ProtocolException {
        DropCounts.read(frame, (nameId, count) -> {
            NameState name = name(nameId);
            name.count += count;
            name.dropped += count;
            model.count(0, count);
            boolean ofSpan = name.spannable;
            if (!ofSpan || !name.isStart) {
                model.catalog.series(name).addDropped(count, ofSpan && name.isException);
                if (ofSpan) {
                    droppedEndings.add(model.catalog.prefix(name));
                    model.ungrouped += count;
                }
            }
            name.listeners.forEach(listener -> listenerCalls.add(() -> listener.dropped(name.text, ofSpan, count)));
        });
    }

    private void tick(Tick tick) {
        long offset = tick.epochNanos() - tick.monotonicNanos();
        if (Math.abs(offset - epochOffsetNanos) > CLOCK_STEP_NANOS) {
            epochOffsetNanos = offset;
        }
        long now = tick.monotonicNanos() + epochOffsetNanos;
        long earned = now / NANOS_FOR_A_RECENT_EVENT - lastTickNanos / NANOS_FOR_A_RECENT_EVENT;
        recentLeft = (int) Math.min(RECENT_BURST, recentLeft + Math.max(0, earned));
        lastTickNanos = now;
        droppedEndings.forEach(prefix -> prefix.markEndingsDropped(now));
        droppedEndings.clear();
        release(now);
        model.advance(now);
        model.assembler.tick(source, now);
        queueTraces();
        if (!model.listeners.isEmpty()) {
            listenerCalls.add(() -> model.listeners.forEach(listener -> listener.tick(now)));
        }
    }

    /** Passes on, in order of time, the waiting events from before a time. */
    private void release(long beforeNanos) {
        waiting.sort(Comparator.comparingLong(each -> each.event().timeNanos()));
        int count = 0;
        while (count < waiting.size() && waiting.get(count).event().timeNanos() <= beforeNanos) {
            count++;
        }
        List<Waiting> due = List.copyOf(waiting.subList(0, count));
        waiting.subList(0, count).clear();
        for (Waiting each : due) {
            if (each.span() != null) {
                each.event().joinStart(each.span().encodedStart());
            }
            if (each.example()) {
                each.name()
                        .example(
                                each.event(),
                                each.whole()
                                        || (each.span() != null && each.span().sawStart()));
            }
            if (each.recent()) {
                if (model.recent.size() == Model.RECENT_EVENTS) {
                    model.recent.removeFirst();
                }
                model.recent.add(each.event());
            }
        }
        if (count > 0 && !model.listeners.isEmpty()) {
            listenerCalls.add(() ->
                    due.forEach(each -> each.listeners().forEach(listener -> listener.event(each.event()))));
        }
    }

    private NameState name(int id) throws ProtocolException {
        NameState name = id < names.length ? names[id] : null;
        if (name == null) {
            throw new ProtocolException("an event has a name that was never registered");
        }
        return name;
    }
}

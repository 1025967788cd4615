package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.ModelPersistence;
import dev.telltale.internal.client.profile.CallStats;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.StatementStats;
import dev.telltale.internal.client.profile.Usage;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.profile.WorkloadTable;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.RowContents;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.SampleDecoder;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.protocol.sql.SqlShape;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Adds what a {@link ProfileWriter} wrote to a model. */
final class ProfileReader {
    /** Past this many, a workload or a statement is added at once, without its examples and its seconds. */
    private static final int MAX_WAITING = 1_000;

    /** Larger than any real time or count, and small enough that sums of a few do not overflow. */
    private static final long MAX_FIGURE = 1L << 61;

    private static final long MAX_COUNT = 1L << 40;

    private final Model model;
    private final Map<ProgramRun, SampleDecoder> decoders = new HashMap<>();
    private final List<StackSample> samples = new ArrayList<>();
    private final List<CallStack> sites = new ArrayList<>();

    /** Workloads wait until the end of the file, because their example traces come after them. */
    private final List<SavedWorkload> waiting = new ArrayList<>();

    /** These wait too, because their seconds can be placed only when the model's clock has passed them. */
    private final List<Consumer<WorkloadTable>> waitingStatements = new ArrayList<>();

    private final Set<Long> exampleRoots = new HashSet<>();

    /** By the id of the root. They are soft because the model's memory budget does not count them. */
    private final Map<Long, SoftReference<Trace>> examples = new HashMap<>();

    private record SavedWorkload(Message fields, RowContents roots, List<CallStack> sites) {}

    ProfileReader(Model model) {
        this.model = model;
    }

    void stacks(ProgramRun source, Frame frame) throws ProtocolException {
        SampleRound round =
                decoders.computeIfAbsent(source, key -> new SampleDecoder()).decode(frame);
        samples.addAll(round.samples());
        round.callSites().forEach(site -> sites.add(site.stack()));
        require(Math.max(samples.size(), sites.size()) <= ProfileWriter.MAX_STACKS_IN_A_PART);
    }

    void part(ProgramRun source, Message part) throws ProtocolException {
        ModelPersistence.expectSavedProfile(model, source, this::keepIfExample);
        if (part.has("usage")) {
            Usage total = usage(part.object("usage"));
            List<Usage> seconds =
                    part.objects("seconds").stream().map(ProfileReader::usage).toList();
            ModelPersistence.addSamples(model, table -> table.restore(total, seconds));
        } else if (part.has("entries")) {
            List<Message> entries = part.objects("entries");
            require(entries.size() == samples.size());
            ModelPersistence.addSamples(model, table -> {
                for (int i = 0; i < entries.size(); i++) {
                    table.store(entry(entries.get(i), samples.get(i)));
                }
            });
        } else if (part.has("threads")) {
            List<Message> threads = part.objects("threads");
            require(threads.size() == samples.size());
            ModelPersistence.addSamples(model, table -> {
                for (int i = 0; i < threads.size(); i++) {
                    Message thread = threads.get(i);
                    table.restore(
                            source,
                            new Profile.ThreadStatus(samples.get(i), thread.number("since"), thread.number("time")));
                }
            });
        } else if (part.has("workload")) {
            Message fields = part.object("workload");
            accept(new SavedWorkload(fields, SavedRows.read(fields), List.copyOf(sites)));
        } else if (part.has("statement")) {
            acceptStatement(part.object("statement"));
        }
        samples.clear();
        sites.clear();
    }

    /** Call it when every trace of the file is finished. */
    void finish() {
        waiting.forEach(this::add);
        waiting.clear();
        addStatements();
    }

    private void acceptStatement(Message fields) throws ProtocolException {
        RowContents runs = SavedRows.read(fields);
        StatementStats saved = new StatementStats(
                fields.number("key"),
                fields.text("name"),
                StatsRow.empty(fields.text("text")),
                fields.flag("estimated"));
        waitingStatements.add(table -> table.statements().restore(saved, runs));
        if (waitingStatements.size() >= MAX_WAITING) {
            addStatements();
        }
    }

    private void addStatements() {
        waitingStatements.forEach(addition -> ModelPersistence.addWorkloads(model, addition));
        waitingStatements.clear();
    }

    private void accept(SavedWorkload saved) throws ProtocolException {
        List<Message> calls = saved.fields.objects("calls");
        require(saved.sites.size() == calls.size() + 1);
        if (waiting.size() < MAX_WAITING) {
            waiting.add(saved);
            exampleRoots.add(saved.fields.number("root"));
            calls.forEach(call -> exampleRoots.add(call.number("root")));
        } else {
            add(saved);
        }
    }

    private void keepIfExample(Trace trace) {
        if (exampleRoots.contains(trace.root().id())) {
            examples.put(trace.root().id(), new SoftReference<>(trace));
        }
    }

    private Optional<Trace> example(Message fields) {
        return Optional.ofNullable(examples.get(fields.number("root"))).map(SoftReference::get);
    }

    private void add(SavedWorkload saved) {
        Message fields = saved.fields;
        List<CallStats> calls = new ArrayList<>();
        for (Message call : fields.objects("calls")) {
            calls.add(calls(call, saved.sites.get(calls.size() + 1)));
        }
        Map<String, Long> asyncWaitNanos = new HashMap<>();
        fields.objects("asyncWaits").forEach(wait -> asyncWaitNanos.put(wait.text("span"), figure(wait, "time")));
        Message sequential = fields.object("sequential");
        WorkloadStats stats = new WorkloadStats(
                workload(fields),
                fields.text("rootName"),
                StatsRow.empty(""),
                figure(fields, "examined"),
                figure(fields, "examinedTime"),
                figure(fields, "callTime"),
                figure(fields, "queries"),
                calls,
                new WorkloadStats.Sequential(
                        figure(sequential, "traces"),
                        figure(sequential, "saved"),
                        sequential.texts("calls"),
                        saved.sites.get(0)),
                asyncWaitNanos,
                example(fields).orElse(null));
        ModelPersistence.addWorkloads(model, table -> table.restore(stats, saved.roots));
    }

    private CallStats calls(Message fields, CallStack site) {
        return new CallStats(
                fields.text("name"),
                new CallShape(fields.text("sql"), fields.number("sqlHash"), fields.text("route")),
                fields.text("text"),
                constant(SqlShape.Action.values(), fields.text("action")).orElse(null),
                Math.min(MAX_COUNT, figure(fields, "count")),
                figure(fields, "total"),
                figure(fields, "median"),
                figure(fields, "rows"),
                site,
                fields.objects("lines").stream().map(ProfileReader::line).toList(),
                figure(fields, "burst"),
                example(fields)
                        .flatMap(trace ->
                                trace.find(fields.number("span")).map(span -> new CallStats.Example(trace, span)))
                        .orElse(null));
    }

    private static CodeLocation line(Message fields) {
        return new CodeLocation(
                fields.text("class"),
                fields.text("method"),
                fields.text("file"),
                (int) fields.number("line"),
                CodeLocation.Origin.APPLICATION);
    }

    private static ProfileEntry entry(Message fields, StackSample sample) {
        StackSample sum = new StackSample(
                sample.threadId(),
                sample.thread(),
                sample.span(),
                sample.activity(),
                sample.stack(),
                sample.count(),
                figure(fields, "weight"),
                sample.allocatedBytes(),
                sample.stillNanos(),
                sample.blocker());
        return new ProfileEntry(
                workload(fields),
                fields.texts("spans"),
                fields.flag("inCall"),
                sum,
                fields.number("first"),
                fields.number("last"));
    }

    private static Usage usage(Message fields) {
        return new Usage(
                fields.number("time"),
                figure(fields, "sampled"),
                figure(fields, "rounds"),
                figure(fields, "cost"),
                figure(fields, "gc"),
                figure(fields, "cpu"),
                figure(fields, "heapUsed"),
                figure(fields, "heapMax"));
    }

    private static Workload workload(Message fields) {
        return new Workload(
                constant(Workload.Kind.values(), fields.text("kind")).orElse(Workload.Kind.SPAN), fields.text("name"));
    }

    private static <E extends Enum<E>> Optional<E> constant(E[] constants, String name) {
        return Arrays.stream(constants).filter(each -> each.name().equals(name)).findFirst();
    }

    private static long figure(Message fields, String key) {
        return Math.max(0, Math.min(MAX_FIGURE, fields.number(key)));
    }

    private static void require(boolean valid) throws ProtocolException {
        if (!valid) {
            throw new ProtocolException("the parts of the saved profile do not fit together");
        }
    }
}

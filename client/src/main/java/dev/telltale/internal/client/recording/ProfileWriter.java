package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.profile.CallStats;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.StatementStats;
import dev.telltale.internal.client.profile.Usage;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.RowContents;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.sample.CallSite;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.SampleEncoder;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Writes a model's profile into a saved recording. docs/recordings.md has the layout. */
final class ProfileWriter {
    /** The most samples, or call sites, that one profile frame describes. */
    static final int MAX_STACKS_IN_A_PART = 1_000;

    private final StreamEncoder out;
    private final SampleEncoder stacks = new SampleEncoder();

    ProfileWriter(StreamEncoder out) {
        this.out = out;
    }

    /** The traces that a profile has as examples. The recording must hold them too. */
    static Stream<Trace> examples(Profile profile) {
        return profile.workloads().stream()
                .flatMap(stats -> Stream.concat(
                        Stream.ofNullable(stats.example()),
                        stats.calls().stream()
                                .flatMap(call -> Stream.ofNullable(call.example()))
                                .map(CallStats.Example::trace)));
    }

    /** Tells a reader that the saved profile covers a program. It must come before the program's records. */
    static void announce(StreamEncoder program) throws IOException {
        program.send(Frame.json(FrameSink.PROFILE, Map.of()));
    }

    void write(Profile profile, Map<Workload, RowContents> workloads, Map<Long, RowContents> statements)
            throws IOException {
        List<Map<String, Object>> seconds =
                profile.seconds().stream().map(ProfileWriter::usage).toList();
        part(List.of(), List.of(), Map.of("usage", usage(profile.usage()), "seconds", seconds));
        for (List<ProfileEntry> entries : parts(profile.entries())) {
            part(
                    entries.stream().map(ProfileEntry::sample).toList(),
                    List.of(),
                    Map.of("entries", entries.stream().map(ProfileWriter::entry).toList()));
        }
        for (List<Profile.ThreadStatus> threads : parts(profile.threads())) {
            part(
                    threads.stream().map(Profile.ThreadStatus::sample).toList(),
                    List.of(),
                    Map.of(
                            "threads",
                            threads.stream()
                                    .map(thread -> Map.of("since", thread.sinceNanos(), "time", thread.timeNanos()))
                                    .toList()));
        }
        for (WorkloadStats stats : profile.workloads()) {
            List<CallSite> sites = Stream.concat(
                            Stream.of(stats.sequential().site()),
                            stats.calls().stream().map(CallStats::site))
                    .map(site -> new CallSite(0, site))
                    .toList();
            part(
                    List.of(),
                    sites,
                    Map.of("workload", workload(stats, Objects.requireNonNull(workloads.get(stats.workload())))));
        }
        for (StatementStats stats : profile.statements()) {
            Map<String, Object> fields = new LinkedHashMap<>();
            fields.put("key", stats.key());
            fields.put("name", stats.spanName());
            fields.put("text", stats.text());
            fields.put("estimated", stats.estimated());
            SavedRows.write(Objects.requireNonNull(statements.get(stats.key())), fields);
            part(List.of(), List.of(), Map.of("statement", fields));
        }
    }

    private void part(List<StackSample> samples, List<CallSite> sites, Map<String, ?> description) throws IOException {
        for (Frame frame : stacks.encode(new SampleRound(0, 0, 0, SampleRound.JvmUsage.NONE, samples, sites))) {
            out.send(new Frame(FrameSink.PROFILE_STACKS, frame.bytes(), frame.offset(), frame.length()));
        }
        out.send(Frame.json(FrameSink.PROFILE, description));
    }

    private static <T> List<List<T>> parts(List<T> all) {
        List<List<T>> parts = new ArrayList<>();
        for (int from = 0; from < all.size(); from += MAX_STACKS_IN_A_PART) {
            parts.add(all.subList(from, Math.min(all.size(), from + MAX_STACKS_IN_A_PART)));
        }
        return parts;
    }

    private static Map<String, Object> usage(Usage usage) {
        return Map.of(
                "time", usage.timeNanos(),
                "sampled", usage.sampledNanos(),
                "rounds", usage.rounds(),
                "cost", usage.costNanos(),
                "gc", usage.gcNanos(),
                "cpu", usage.cpuNanos(),
                "heapUsed", usage.heapUsedBytes(),
                "heapMax", usage.heapMaxBytes());
    }

    /** The weight is repeated here because a sum over many threads can be larger than a frame of samples allows. */
    private static Map<String, Object> entry(ProfileEntry entry) {
        Map<String, Object> fields = named(entry.workload());
        fields.put("spans", entry.spans());
        fields.put("inCall", entry.inCall());
        fields.put("weight", entry.sample().weightNanos());
        fields.put("first", entry.firstNanos());
        fields.put("last", entry.lastNanos());
        return fields;
    }

    private static Map<String, Object> workload(WorkloadStats stats, RowContents roots) {
        Map<String, Object> fields = named(stats.workload());
        SavedRows.write(roots, fields);
        fields.put("rootName", stats.rootName());
        fields.put("queries", stats.queries());
        fields.put("examined", stats.examined());
        fields.put("examinedTime", stats.examinedNanos());
        fields.put("callTime", stats.callNanos());
        fields.put("calls", stats.calls().stream().map(ProfileWriter::calls).toList());
        fields.put(
                "asyncWaits",
                stats.asyncWaitNanos().entrySet().stream()
                        .map(wait -> Map.of("span", wait.getKey(), "time", wait.getValue()))
                        .toList());
        WorkloadStats.Sequential sequential = stats.sequential();
        fields.put(
                "sequential",
                Map.of("traces", sequential.traces(), "saved", sequential.savedNanos(), "calls", sequential.calls()));
        if (stats.example() != null) {
            fields.put("root", stats.example().root().id());
        }
        return fields;
    }

    private static Map<String, Object> calls(CallStats calls) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", calls.name());
        fields.put("sql", calls.shape().sql());
        fields.put("sqlHash", calls.shape().sqlHash());
        fields.put("route", calls.shape().route());
        fields.put("text", calls.text());
        fields.put("action", calls.action() == null ? "" : calls.action().name());
        fields.put("count", calls.count());
        fields.put("total", calls.nanos());
        fields.put("median", calls.medianNanos());
        fields.put("rows", calls.medianRows());
        fields.put("burst", calls.burst());
        fields.put("lines", calls.lines().stream().map(ProfileWriter::line).toList());
        if (calls.example() != null) {
            fields.put("root", calls.example().trace().root().id());
            fields.put("span", calls.example().span().id());
        }
        return fields;
    }

    private static Map<String, Object> line(CodeLocation at) {
        return Map.of("class", at.className(), "method", at.method(), "file", at.file(), "line", at.line());
    }

    private static Map<String, Object> named(Workload workload) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("kind", workload.kind().name());
        fields.put("name", workload.name());
        return fields;
    }
}

package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.StreamSpans;
import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.event.LogNames;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.profile.CallStats;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Applies every {@link FindingRule} to a model. Keep one for each model: it remembers which traces it has searched. It is
 * thread-safe, and reads every retained trace, so a user interface calls it from a background thread.
 */
public final class Doctor {
    static final int MAX_PER_RULE = 20;

    /** A program whose own spans have no route is taken to serve requests from this many roots of one name. */
    private static final int MIN_JOBS_OF_A_SERVER = 10;

    /** These rules explain why some requests of a route are slow and others not. */
    private static final Set<FindingRule> CAUSES_OF_TAILS =
            Set.of(FindingRule.LOCK_CONTENTION, FindingRule.POOL_EXHAUSTED, FindingRule.DEADLOCK);

    private final Model model;
    private final RepeatedChildren repeatedChildren;

    public Doctor(Model model) {
        this.model = model;
        this.repeatedChildren = new RepeatedChildren(model);
    }

    /** The findings as the model stands, those that cost the most time first. */
    public List<Finding> examine() {
        return examine(Filter.ALL);
    }

    /** As {@link #examine()}, with only the traces that have a span that passes a filter as evidence. */
    public List<Finding> examine(Filter filter) {
        return diagnose(filter).findings();
    }

    /** As {@link #examine(Filter)}, with where the time goes and whether there was enough to judge. */
    public synchronized Diagnosis diagnose(Filter filter) {
        List<Trace> traces = passing(model.traces(), filter);
        List<Trace> running = passing(model.runningTraces(OpenSpans.MAX_TRACES), filter);
        List<StatsRow> rows = model.rows();
        Profile whole = model.profile();
        Profile profile = filter == Filter.ALL ? whole : Profile.of(traces, whole.usage());
        List<TimeBreakdown> breakdowns = TimeBreakdown.all(profile);

        List<Cause> repeats = repeatedChildren.find(traces, breakdowns);
        List<Cause> causes = new ArrayList<>(repeats);
        List<Finding> open = OpenSpans.find(rows, running, traces);
        // In a recording, the traces that were still running at its end are among the finished ones.
        List<Trace> unended = Stream.concat(
                        running.stream(),
                        traces.stream().filter(trace -> trace.root().status() == SpanNode.Status.RUNNING))
                .toList();
        causes.addAll(timeCauses(profile, breakdowns, unended, open));
        List<Finding> all = new ArrayList<>(CauseRanking.distinct(causes));
        for (TimeBreakdown breakdown : breakdowns) {
            long explained = causes.stream()
                    .map(Cause::finding)
                    .filter(each -> breakdown.workload().equals(each.workload()))
                    .mapToLong(Finding::costNanos)
                    .sum();
            SlowRoutes.find(breakdown, explained)
                    .filter(route -> !isStream(breakdown, unended))
                    .ifPresent(all::add);
        }

        all.addAll(SlowTests.find(
                breakdowns, rows, causes.stream().map(Cause::finding).toList()));

        SpanSeries series = new SpanSeries(model, rows, whole.workloads());
        List<Finding> bySpan = new ArrayList<>(SlowTails.find(
                series, traces, repeats.stream().map(Cause::finding).toList()));
        bySpan.removeIf(tail -> all.stream().anyMatch(cause -> explainsTail(cause, tail)));
        all.removeIf(cause -> bySpan.stream().anyMatch(tail -> CauseRanking.isSymptomOfTail(cause, tail)));
        bySpan.replaceAll(tail -> CauseRanking.outsideSharedLine(tail, all));
        bySpan.addAll(ErrorRates.find(series, traces, applicationPackages(whole)));
        open.stream()
                .filter(span -> all.stream().noneMatch(cause -> explainsOpenSpan(cause, span)))
                .forEach(bySpan::add);
        if (filter != Filter.ALL) {
            bySpan.removeIf(finding -> !(finding.lead() instanceof Finding.InTrace));
        }
        all.addAll(bySpan);

        List<NameInfo> names = model.names();
        all.addAll(HandlerRules.find(model.handlers()));
        all.addAll(NameRules.find(names));
        all.addAll(ProbeRules.find(model, names));
        Map<FindingRule, Integer> counts = new EnumMap<>(FindingRule.class);
        List<Finding> ranked = new ArrayList<>();
        for (Finding finding : all.stream().sorted(CauseRanking.ORDER).toList()) {
            if (counts.merge(finding.rule(), 1, Integer::sum) <= MAX_PER_RULE) {
                ranked.add(finding);
            }
        }
        long plainEvents = rows.stream()
                .filter(row -> !row.span() && !row.name().startsWith("jvm.") && !LogNames.covers(row.name()))
                .mapToLong(StatsRow::count)
                .sum();
        return new Diagnosis(
                ranked,
                breakdowns,
                Diagnosis.judge(breakdowns, whole.usage(), plainEvents),
                whole.usage(),
                profile.sampleCount());
    }

    private List<Cause> timeCauses(
            Profile profile, List<TimeBreakdown> breakdowns, List<Trace> running, List<Finding> open) {
        List<Cause> causes = new ArrayList<>();

        boolean serves = breakdowns.stream()
                .anyMatch(breakdown -> breakdown.workload().kind() == Workload.Kind.ROUTE
                        || breakdown.count() >= MIN_JOBS_OF_A_SERVER);
        SampledCauses sampled = new SampledCauses(profile, model.hasEnded(), serves);
        for (TimeBreakdown breakdown : breakdowns) {
            if (!isStream(breakdown, running)) {
                causes.addAll(sampled.find(breakdown));
                causes.addAll(CallCauses.find(breakdown, serves, sampled.sawConnectionWaits()));
            }
        }
        causes.addAll(BlockedEventLoops.find(breakdowns, profile.usage(), List.copyOf(causes)));
        GcPressure.find(profile).ifPresent(causes::add);
        StuckThreads.deadlock(profile).ifPresent(causes::add);
        for (Cause stuck : StuckThreads.requests(profile, running)) {
            // A request that has been open for long enough is reported under that rule, with the same place.
            causes.add(open.stream()
                    .filter(span -> span.site().equals(stuck.finding().site()))
                    .findFirst()
                    .map(span -> new Cause(span, stuck.explains()))
                    .orElse(stuck));
        }
        return causes;
    }

    /** A stream lasts as long as its client listens, so its time says nothing. */
    private static boolean isStream(TimeBreakdown breakdown, List<Trace> running) {
        Trace example = breakdown.stats() == null ? null : breakdown.stats().example();
        return Stream.concat(Stream.ofNullable(example), running.stream())
                .anyMatch(trace -> StreamSpans.isStream(trace.root())
                        && Workload.of(trace.root()).equals(breakdown.workload()));
    }

    private static boolean explainsTail(Finding cause, Finding tail) {
        // Where most of a line's time is not in the slow calls, that line is slow all the time.
        return (CAUSES_OF_TAILS.contains(cause.rule()) && Objects.equals(cause.workload(), tail.workload()))
                || (CauseRanking.isSymptomOfTail(cause, tail) && cause.costNanos() > tail.costNanos() * 3);
    }

    private static boolean explainsOpenSpan(Finding cause, Finding open) {
        CodeLocation at = cause.at();
        return cause.equals(open)
                || (cause.rule() == FindingRule.DEADLOCK
                        && at != null
                        && open.at() != null
                        && at.sameMethod(open.at()));
    }

    private static Set<String> applicationPackages(Profile profile) {
        Stream<CallStack> calls = profile.workloads().stream()
                .flatMap(stats -> stats.calls().stream())
                .map(CallStats::site);
        return Stream.concat(
                        calls,
                        profile.entries().stream().map(entry -> entry.sample().stack()))
                .flatMap(stack -> stack.applicationFrames().stream())
                .distinct()
                .map(SpanSites::packageOf)
                .collect(Collectors.toSet());
    }

    private static List<Trace> passing(List<Trace> traces, Filter filter) {
        return filter == Filter.ALL
                ? traces
                : traces.stream()
                        .filter(trace -> TraceSelection.anySpanPasses(trace, filter))
                        .toList();
    }
}

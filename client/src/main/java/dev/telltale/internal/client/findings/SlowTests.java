package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Says why a test run is slow. Most tests run once, so the other rules see too little of each. This one judges against the
 * whole run: the starts of Spring contexts, lines that slow many tests a little, and the slowest tests and set-ups.
 */
final class SlowTests {
    private static final String CONTEXT = "test.context";
    private static final long MIN_NANOS = 200_000_000;
    private static final double MIN_SHARE = 0.05;

    /** A test this slow is worth a look in a run of any length. */
    private static final long ALWAYS_SLOW_NANOS = 1_000_000_000;

    private static final double MIN_SHARED_SHARE = 0.1;
    private static final int MIN_SHARED_SAMPLES = 8;
    private static final int MAX_TESTS = 10;
    private static final int MAX_NAMED = 3;

    private final List<TimeBreakdown> tests;
    private final long runNanos;
    private final List<Finding> known;

    /** How much of each test's time some finding explains. */
    private final Map<Workload, Long> explained = new HashMap<>();

    private record Share(TimeBreakdown test, TimeBreakdown.Part part) {}

    private SlowTests(List<TimeBreakdown> tests, List<Finding> known) {
        this.tests = tests;
        this.runNanos = tests.stream().mapToLong(TimeBreakdown::nanos).sum();
        this.known = known;
        known.stream()
                .filter(finding -> finding.workload() != null)
                .forEach(finding -> explained.merge(finding.workload(), finding.costNanos(), Long::sum));
    }

    static boolean isTestWork(TimeBreakdown breakdown) {
        WorkloadStats stats = breakdown.stats();
        return stats != null && stats.count() > 0 && stats.isTestWork();
    }

    /** @param known what the other rules have found, with one finding for each workload that a cause slows */
    static List<Finding> find(List<TimeBreakdown> breakdowns, List<StatsRow> rows, List<Finding> known) {
        SlowTests run =
                new SlowTests(breakdowns.stream().filter(SlowTests::isTestWork).toList(), known);
        List<Finding> findings = new ArrayList<>();
        if (!run.tests.isEmpty()) {
            rows.stream()
                    .filter(row -> row.span() && row.name().equals(CONTEXT))
                    .forEach(row -> run.contexts(row).ifPresent(findings::add));
            findings.addAll(run.sharedLines());
            run.tests.stream()
                    .map(run::slowTest)
                    .flatMap(Optional::stream)
                    .limit(MAX_TESTS)
                    .forEach(findings::add);
        }
        return findings;
    }

    private Optional<Finding> contexts(StatsRow starts) {
        List<TimeBreakdown> where = tests.stream()
                .filter(test -> contextNanos(test) > 0)
                .sorted(Comparator.comparingLong(SlowTests::contextNanos).reversed())
                .toList();
        if (where.isEmpty() || !isSlow(starts.totalNanos())) {
            return Optional.empty();
        }
        where.forEach(test -> explained.merge(test.workload(), contextNanos(test), Long::sum));
        boolean one = starts.count() == 1;
        String message =
                "Starting " + (one ? "the Spring context" : FindingText.count(starts.count()) + " Spring contexts")
                        + " takes " + cost(starts.totalNanos()) + ", in " + names(where) + ".";
        Workload slowest = where.get(0).workload();
        return Optional.of(new Finding(FindingRule.SLOW_TEST, CONTEXT, message, new Finding.InProfile(slowest))
                .advising(
                        one
                                ? "Start fewer beans, with a slice such as @WebMvcTest or with lazy initialisation."
                                : "Let the classes share one context: give them the same configuration, properties and"
                                        + " mock beans, and avoid @DirtiesContext.")
                .placed(slowest, CallStack.EMPTY, starts.totalNanos()));
    }

    /** By the samples. Without any, by the one trace that is at hand. */
    private static long contextNanos(TimeBreakdown test) {
        if (test.samples() > 0) {
            return scaled(test, entry -> entry.spans().contains(CONTEXT));
        }
        Trace example = test.stats() == null ? null : test.stats().example();
        return example == null
                ? 0
                : example.spans().stream()
                        .filter(span -> span.name().equals(CONTEXT))
                        .mapToLong(SpanNode::durationNanos)
                        .sum();
    }

    private List<Finding> sharedLines() {
        Map<List<Object>, List<Share>> byLine = new LinkedHashMap<>();
        for (TimeBreakdown test : tests) {
            boolean startsContext = contextNanos(test) * 2 > test.nanos();
            for (TimeBreakdown.Part part : test.parts()) {
                if (!startsContext && isInOwnCode(part) && !isKnown(test, part)) {
                    Object what = part instanceof TimeBreakdown.InCalls in
                            ? in.calls().shape()
                            : test.describe(part);
                    byLine.computeIfAbsent(List.of(what, part.site().top().qualifiedMethod()), key -> new ArrayList<>())
                            .add(new Share(test, part));
                }
            }
        }
        return byLine.values().stream()
                .map(this::sharedLine)
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<Finding> sharedLine(List<Share> shares) {
        long nanos = shares.stream().mapToLong(share -> share.part.nanos()).sum();
        long samples = shares.stream()
                .mapToLong(share -> share.part instanceof TimeBreakdown.Sampled sampled
                        ? sampled.time().count()
                        : MIN_SHARED_SAMPLES)
                .sum();
        shares.sort(Comparator.comparingLong(share -> -share.part.nanos()));
        Map<Workload, TimeBreakdown> where = new LinkedHashMap<>();
        shares.forEach(share -> where.putIfAbsent(share.test.workload(), share.test));
        if (where.size() < 2
                || nanos < MIN_NANOS
                || nanos < runNanos * MIN_SHARED_SHARE
                || samples < MIN_SHARED_SAMPLES) {
            return Optional.empty();
        }
        shares.forEach(share -> explained.merge(share.test.workload(), share.part.nanos(), Long::sum));
        Share largest = shares.get(0);
        CallStack site = largest.part.site();
        String what = largest.part instanceof TimeBreakdown.InCalls in
                ? "in \"" + FindingText.shortened(in.calls().text()) + "\""
                : largest.test.describe(largest.part);
        String message = cost(nanos) + ", is spent " + what + SlowRoutes.place(largest.test, largest.part)
                + ". It slows " + names(List.copyOf(where.values())) + ".";
        return Optional.of(new Finding(
                        FindingRule.SLOW_TEST,
                        site.top().qualifiedMethod(),
                        message,
                        new Finding.InProfile(largest.test.workload()))
                .advising(advice(largest.part, "Do it once for all the tests, or make it cheaper."))
                .placed(largest.test.workload(), site, nanos));
    }

    private Optional<Finding> slowTest(TimeBreakdown test) {
        long leftNanos = test.nanos() - explained.getOrDefault(test.workload(), 0L);
        // The first test to use a library pays for loading it, and any other test would pay the same in its place.
        long ownNanos = leftNanos - scaled(test, entry -> SampledCauses.isLoadingCode(entry.sample()));
        if (test.workload().equals(Workload.OTHER)
                || leftNanos * 2 < test.nanos()
                || !(isSlow(ownNanos) || leftNanos >= ALWAYS_SLOW_NANOS)) {
            return Optional.empty();
        }
        String parts = test.samples() == 0 && test.parts().size() < 2 ? "" : SlowRoutes.largestParts(test);
        String message = "It takes " + cost(test.nanos())
                + (test.count() > 1 ? ", in " + FindingText.count(test.count()) + " runs" : "")
                + (parts.isEmpty() ? "." : ": " + parts + ".");
        TimeBreakdown.Part largest =
                test.parts().isEmpty() ? null : test.parts().get(0);
        String general = test.workload().name().endsWith(")")
                ? "Share what it sets up between the tests or classes, or make that cheaper."
                : FindingRule.SLOW_TEST.advice();
        return Optional.of(new Finding(
                        FindingRule.SLOW_TEST, test.workload().name(), message, new Finding.InProfile(test.workload()))
                .advising(largest == null ? general : advice(largest, general))
                .placed(test.workload(), largest == null ? CallStack.EMPTY : largest.site(), leftNanos));
    }

    private boolean isKnown(TimeBreakdown test, TimeBreakdown.Part part) {
        return known.stream()
                .anyMatch(finding -> test.workload().equals(finding.workload())
                        && !finding.site().isEmpty()
                        && finding.site().top().sameMethod(part.site().top()));
    }

    private static boolean isInOwnCode(TimeBreakdown.Part part) {
        return !part.site().isEmpty()
                && part.site().top().isApplication()
                && !(part instanceof TimeBreakdown.Sampled sampled
                        && SampledCauses.isMostly(sampled.time(), SampledCauses::isLoadingCode));
    }

    private boolean isSlow(long nanos) {
        return nanos >= ALWAYS_SLOW_NANOS || (nanos >= MIN_NANOS && nanos >= runNanos * MIN_SHARE);
    }

    private static String advice(TimeBreakdown.Part part, String general) {
        return part instanceof TimeBreakdown.Sampled sampled && sampled.time().activity() == Activity.SLEEP
                ? FindingRule.SLEEP.advice()
                : general;
    }

    private String cost(long nanos) {
        return Durations.format(nanos) + ", " + FindingText.percent(Math.min(nanos, runNanos), runNanos)
                + " of the tests' time";
    }

    private static String names(List<TimeBreakdown> where) {
        return where.stream()
                        .limit(MAX_NAMED)
                        .map(test -> test.workload().name())
                        .collect(Collectors.joining(", "))
                + (where.size() > MAX_NAMED ? " and " + FindingText.count(where.size() - MAX_NAMED) + " more" : "");
    }

    /** The part of a test's measured time that the chosen samples stand for. */
    private static long scaled(TimeBreakdown test, Predicate<ProfileEntry> chosen) {
        long all = 0;
        long part = 0;
        for (ProfileEntry entry : test.entries()) {
            all += entry.sample().weightNanos();
            part += chosen.test(entry) ? entry.sample().weightNanos() : 0;
        }
        return all == 0 ? 0 : (long) ((double) part / all * test.nanos());
    }
}

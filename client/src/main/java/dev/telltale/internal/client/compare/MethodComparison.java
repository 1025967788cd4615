package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the methods whose sampled time differs between two runs by more than chance explains. */
final class MethodComparison {
    /** Many methods are compared at once, so the limit is stricter than the usual two standard errors. */
    private static final double MIN_STANDARD_ERRORS = 3.5;

    private static final int MIN_SAMPLES = 10;
    private static final double MIN_RATIO = 1.2;
    private static final double SECOND_NANOS = 1e9;

    private MethodComparison() {}

    /**
     * One workload in one run.
     *
     * @param units the requests, jobs or seconds that its times are divided by
     * @param sampleNanos the time that one sample stands for, on average
     */
    private record Side(MethodSamples methods, double units, double sampleNanos) {
        static Side of(RunSummary run, MethodSamples methods, boolean perCall) {
            MethodSamples.Sum all = methods.all().samples() > 0 ? methods.all() : run.allSamples();
            return new Side(
                    methods,
                    perCall ? (double) methods.count() : run.sampledNanos() / SECOND_NANOS,
                    (double) all.nanos() / Math.max(1, all.samples()));
        }

        MethodChange.Estimate estimate(String method) {
            MethodSamples.Sum sum = methods.of(method);
            return new MethodChange.Estimate(Math.round(sum.nanos() / units), sum.samples());
        }
    }

    static List<MethodChange> changes(RunSummary before, RunSummary after) {
        List<MethodChange> changes = new ArrayList<>();
        MethodSamples none = new MethodSamples(0, MethodSamples.Sum.NONE, Map.of());
        Set<Workload> workloads = new HashSet<>(before.workloads().keySet());
        workloads.addAll(after.workloads().keySet());
        for (Workload workload : workloads) {
            MethodSamples earlier = before.workloads().getOrDefault(workload, none);
            MethodSamples later = after.workloads().getOrDefault(workload, none);
            boolean perCall = earlier.count() > 0 && later.count() > 0;
            // A route that only one run served has nothing to be compared with.
            if (!perCall && (earlier.count() > 0 || later.count() > 0)) {
                continue;
            }
            Side first = Side.of(before, earlier, perCall);
            Side second = Side.of(after, later, perCall);
            Set<String> methods = new HashSet<>(earlier.byMethod().keySet());
            methods.addAll(later.byMethod().keySet());
            for (String method : methods) {
                if (differs(first, second, method)) {
                    MethodChange.Estimate was = first.estimate(method);
                    MethodChange.Estimate now = second.estimate(method);
                    CodeLocation at = (later.byMethod().containsKey(method) ? later : earlier)
                            .of(method)
                            .at();
                    double share = (now.nanos() - was.nanos()) * second.units / Math.max(1, after.sampledNanos());
                    changes.add(new MethodChange(workload, at, perCall, was, now, share));
                }
            }
        }
        changes.sort(Comparator.comparingDouble(MethodChange::shareOfRun)
                .reversed()
                .thenComparing(change -> change.at().toString()));
        return changes;
    }

    /** If nothing had changed, both runs would have one rate, and each number of samples would be a Poisson count. */
    private static boolean differs(Side first, Side second, String method) {
        MethodSamples.Sum earlier = first.methods.of(method);
        MethodSamples.Sum later = second.methods.of(method);
        if (first.units <= 0 || second.units <= 0 || earlier.samples() + later.samples() < MIN_SAMPLES) {
            return false;
        }
        double was = earlier.nanos() / first.units;
        double now = later.nanos() / second.units;
        double commonRate = (earlier.nanos() + later.nanos()) / (first.units + second.units);
        double variance = commonRate * (first.sampleNanos / first.units + second.sampleNanos / second.units);
        return Math.max(was, now) > MIN_RATIO * Math.min(was, now)
                && Math.abs(now - was) >= MIN_STANDARD_ERRORS * Math.sqrt(variance);
    }
}

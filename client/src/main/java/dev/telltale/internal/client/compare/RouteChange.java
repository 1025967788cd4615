package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.Durations;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongFunction;

/** One route, job or test in two runs. docs/recordings.md explains when a difference counts as a change. */
public record RouteChange(Workload workload, RouteFigures before, RouteFigures after) {
    /** After this many requests, a route's code has been compiled. */
    static final int WARM_REQUESTS = 2_000;

    /** The most that a warm-up is taken to add to a median. */
    private static final long MAX_WARM_UP_NANOS = 100_000_000;

    private static final double MIN_RATIO = 1.2;

    /** Two JVMs that are still compiling differ by this much for no other reason. */
    private static final double MIN_COLD_RATIO = 2;

    private static final long MIN_DIFFERENCE_NANOS = 1_000_000;
    private static final double MIN_ERROR_SHARE = 0.02;

    /** What can be said of its time. */
    public enum Timing {
        FASTER,
        SLOWER,
        SAME,
        /** The slower run was colder, and that may be the whole reason. */
        COLD,
        /** The slower run had requests in parallel, and the other did not. */
        OTHER_LOAD,
        /** Many more of its requests fail in one of the runs, so they do other work. */
        FAILING,
        TOO_FEW;

        /** The name that scripts see. */
        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** A query or remote call that a request makes more or less often. */
    public record CallChange(String text, double before, double after) {
        /** Such as "24 to 0: select * from lines". */
        public String sentence() {
            return number(before) + " to " + number(after) + ": " + text;
        }
    }

    public boolean hasEnough() {
        return before.isEnough() && after.isEnough();
    }

    public Timing timing() {
        if (!hasEnough()) {
            return Timing.TOO_FEW;
        } else if (Math.abs(after.errorShare() - before.errorShare()) > 0.4) {
            return Timing.FAILING;
        }
        boolean faster = after.p50Nanos() < before.p50Nanos();
        RouteFigures slow = faster ? before : after;
        RouteFigures quick = faster ? after : before;
        long difference = slow.p50Nanos() - quick.p50Nanos();
        if (slow.p50Nanos() < quick.p50Nanos() * MIN_RATIO
                || difference < MIN_DIFFERENCE_NANOS
                || slow.lowNanos() <= quick.highNanos()) {
            return Timing.SAME;
        }
        boolean callsExplainIt =
                differs(quick.callsInAll(), slow.callsInAll()) && slow.callsInAll() > 2 * quick.callsInAll();
        if (!callsExplainIt && isLoadDifferent(slow, quick)) {
            return Timing.OTHER_LOAD;
        }
        double warmUp =
                slow.count() >= WARM_REQUESTS ? 0 : Math.min(MAX_WARM_UP_NANOS, slow.p50Nanos() * slow.runningShare());
        if (!callsExplainIt && slow.p50Nanos() - warmUp < quick.p50Nanos() * MIN_RATIO) {
            // The earlier JVM may have served many requests before the console came.
            boolean slowIsColder =
                    !faster || quick.count() > 2 * slow.count() || slow.jvm().equals(quick.jvm());
            if (slowIsColder) {
                return Timing.COLD;
            } else if (slow.p50Nanos() < quick.p50Nanos() * MIN_COLD_RATIO || difference < 10 * MIN_DIFFERENCE_NANOS) {
                return Timing.SAME;
            }
        }
        return faster ? Timing.FASTER : Timing.SLOWER;
    }

    public boolean queriesChanged() {
        return hasEnough()
                && before.queries() >= 0
                && after.queries() >= 0
                && differs(before.queries(), after.queries());
    }

    /** Whether the share of failures differs by more than chance explains. */
    public boolean errorsChanged() {
        double common = (double) (before.errors() + after.errors()) / Math.max(1, before.count() + after.count());
        double difference = Math.abs(after.errorShare() - before.errorShare());
        return hasEnough()
                && difference >= MIN_ERROR_SHARE
                && difference >= 3 * Math.sqrt(common * (1 - common) * (1.0 / before.count() + 1.0 / after.count()));
    }

    public boolean isChanged() {
        return isWorse()
                || timing() == Timing.FASTER
                || queriesChanged()
                || errorsChanged()
                || !callChanges().isEmpty();
    }

    public boolean isWorse() {
        return isWorseBy(0);
    }

    /** Whether its time, queries or share of failures has clearly grown, and by more than a limit such as 0.2. */
    public boolean isWorseBy(double limit) {
        return (timing() == Timing.SLOWER && after.p50Nanos() > before.p50Nanos() * (1 + limit))
                || (queriesChanged() && after.queries() > before.queries() * (1 + limit))
                || (errorsChanged() && after.errorShare() > before.errorShare() * (1 + limit));
    }

    /** The largest first. */
    public List<CallChange> callChanges() {
        if (!hasEnough() || (before.queries() < 0) != (after.queries() < 0)) {
            return List.of();
        }
        Map<CallShape, RouteFigures.CallsPerRequest> all = new HashMap<>(before.calls());
        all.putAll(after.calls());
        return all.entrySet().stream()
                .map(call -> new CallChange(
                        call.getValue().text(), times(before, call.getKey()), times(after, call.getKey())))
                .filter(change -> differs(change.before(), change.after()))
                .sorted(Comparator.comparingDouble((CallChange change) -> -Math.abs(change.after() - change.before()))
                        .thenComparing(CallChange::text))
                .toList();
    }

    /** What changed, such as "412ms to 38ms, 25 queries to 2", and why the rest cannot be said. */
    public String text() {
        return text(Durations::format);
    }

    /** As {@link #text()}, with a front end's own way to write a time. */
    public String text(LongFunction<String> duration) {
        Timing timing = timing();
        if (timing == Timing.TOO_FEW) {
            return tooFewText();
        }
        List<String> parts = new ArrayList<>();
        if (timing == Timing.FASTER || timing == Timing.SLOWER) {
            parts.add(duration.apply(before.p50Nanos()) + " to " + duration.apply(after.p50Nanos()));
        }
        if (queriesChanged()) {
            String queries = number(before.queries());
            parts.add(queries + (queries.equals("1") ? " query" : " queries") + " to " + number(after.queries()));
        }
        if (errorsChanged() || timing == Timing.FAILING) {
            parts.add("failures " + Math.round(before.errorShare() * 100) + "% to "
                    + Math.round(after.errorShare() * 100) + "%");
        }
        String changes = String.join(", ", parts);
        String rest = switch (timing) {
            case SAME -> "no clear change in time, " + duration.apply(after.p50Nanos()) + " now";
            case COLD ->
                after.p50Nanos() > before.p50Nanos()
                        ? "time not compared, as the JVM is still warming up"
                        : "time not compared, as the JVM was colder before";
            case OTHER_LOAD ->
                "time not compared, as requests ran in parallel only " + (before.mostAtOnce() > 1 ? "before" : "now");
            case FAILING -> "time not compared";
            case FASTER, SLOWER, TOO_FEW -> "";
        };
        return changes.isEmpty() || rest.isEmpty() ? changes + rest : changes + "; " + rest;
    }

    /** The time that the change adds to the later run, or saves it. */
    double weight() {
        return Math.abs((double) after.p50Nanos() - before.p50Nanos()) * after.count();
    }

    static boolean isLoadDifferent(RouteFigures busy, RouteFigures calm) {
        return busy.mostAtOnce() >= 3 && calm.mostAtOnce() == 1;
    }

    private String tooFewText() {
        if (after.count() == 0) {
            return "has not run since";
        } else if (before.count() == 0) {
            return "did not run before";
        }
        return "too few requests to compare (" + before.count() + " before, " + after.count() + " now; "
                + RouteFigures.MIN_REQUESTS + " of each are needed)";
    }

    /** A cache that is filled once adds only a fraction of a call to each request. */
    private static boolean differs(double one, double other) {
        return Math.abs(one - other) >= 0.75 && Math.max(one, other) >= MIN_RATIO * Math.min(one, other);
    }

    private static double times(RouteFigures figures, CallShape shape) {
        RouteFigures.CallsPerRequest calls = figures.calls().get(shape);
        return calls == null ? 0 : calls.times();
    }

    private static String number(double mean) {
        return String.format(Locale.ROOT, mean >= 9.95 ? "%,.0f" : "%.1f", mean).replaceFirst("\\.0$", "");
    }
}

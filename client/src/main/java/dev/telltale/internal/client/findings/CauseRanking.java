package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Gives one finding for one cause, and puts those that cost the most first. */
final class CauseRanking {
    private static final int MAX_OTHER_WORKLOADS = 3;

    /** These say why the time at another place is spent, so they stay even where they cost less. */
    private static final Set<FindingRule> EXPLANATIONS = Set.of(
            FindingRule.DEADLOCK,
            FindingRule.OPEN_SPAN,
            FindingRule.STUCK_REQUEST,
            FindingRule.BLOCKED_EVENT_LOOP,
            FindingRule.GC_PRESSURE,
            FindingRule.SEQUENTIAL_CALLS,
            FindingRule.TOO_MANY_ROWS,
            FindingRule.REPEATED_CHILD);

    /** These say only how the time at their place is spent. */
    private static final Set<FindingRule> SYMPTOMS = Set.of(
            FindingRule.CPU_HOT_SPOT,
            FindingRule.SLEEP,
            FindingRule.FILE_IO,
            FindingRule.SLOW_CALL,
            FindingRule.SLOW_QUERY);

    static final Comparator<Finding> ORDER = Comparator.comparing(
                    (Finding finding) -> finding.rule() != FindingRule.DEADLOCK)
            .thenComparingLong(finding -> -finding.costNanos())
            .thenComparing(Finding::rule);

    private CauseRanking() {}

    static List<Finding> distinct(List<Cause> causes) {
        Map<List<Object>, List<Finding>> same = new LinkedHashMap<>();
        causes.stream()
                .filter(cause ->
                        causes.stream().noneMatch(other -> !other.equals(cause) && explains(other, cause.finding())))
                .map(Cause::finding)
                .sorted(ORDER)
                .forEach(finding -> same.computeIfAbsent(identity(finding), key -> new ArrayList<>())
                        .add(finding));
        return same.values().stream().map(CauseRanking::merge).toList();
    }

    /** Whether a finding only says how the time is spent at the line that a slow tail points to. */
    static boolean isSymptomOfTail(Finding finding, Finding tail) {
        if (!SYMPTOMS.contains(finding.rule())
                || finding.site().isEmpty()
                || tail.site().isEmpty()) {
            return false;
        }
        CodeLocation line = finding.site().top();
        boolean sameLine = finding.rule() == FindingRule.CPU_HOT_SPOT
                ? line.sameMethod(tail.site().top())
                : line.equals(tail.site().top());
        return sameLine
                && (Objects.equals(finding.workload(), tail.workload())
                        || place(finding.site()).equals(place(tail.site())));
    }

    /** If another finding has a tail's line, that line is a helper with several callers, and the tail points to its own caller. */
    static Finding outsideSharedLine(Finding tail, List<Finding> others) {
        boolean shared = tail.at() != null
                && others.stream()
                        .anyMatch(other -> SYMPTOMS.contains(other.rule()) && Objects.equals(other.at(), tail.at()));
        CallStack caller = shared ? tail.site().caller().toApplication() : CallStack.EMPTY;
        return caller.isEmpty() ? tail : tail.placed(tail.workload(), caller, tail.costNanos());
    }

    private static boolean explains(Cause cause, Finding other) {
        Finding finding = cause.finding();
        boolean symptom = SYMPTOMS.contains(other.rule())
                || (finding.rule() == FindingRule.DEADLOCK && other.rule() == FindingRule.LOCK_CONTENTION);
        if (finding.rule() == FindingRule.CPU_HOT_SPOT && other.rule() == FindingRule.GC_PRESSURE) {
            // Any busy method makes some garbage.
            return !other.site().isEmpty()
                    && finding.site().top().sameMethod(other.site().top())
                    && finding.costNanos() > other.costNanos() * 9;
        } else if (!symptom
                || other.site().isEmpty()
                || (!EXPLANATIONS.contains(finding.rule()) && other.costNanos() > finding.costNanos())) {
            return false;
        } else if (finding.rule() == FindingRule.GC_PRESSURE && other.costNanos() > finding.costNanos() * 3) {
            return false;
        }
        // Running code and waits for a monitor are placed less exactly than other waits.
        boolean byMethod = other.rule() == FindingRule.CPU_HOT_SPOT || other.rule() == FindingRule.LOCK_CONTENTION;
        return cause.explains().stream()
                .filter(site -> !site.isEmpty())
                .anyMatch(site -> byMethod
                        ? site.top().sameMethod(other.site().top())
                        : place(site).equals(place(other.site())));
    }

    /** A helper that sleeps or sends for many callers is one line with many causes, so its caller counts too. */
    private static List<CodeLocation> place(CallStack site) {
        CallStack caller = site.caller().toApplication();
        return caller.isEmpty() ? List.of(site.top()) : List.of(site.top(), caller.top());
    }

    private static List<Object> identity(Finding finding) {
        CallStack site = finding.site();
        if (site.isEmpty()) {
            return List.of(finding);
        }
        if (finding.rule() == FindingRule.POOL_EXHAUSTED && finding.subject().equals(OutgoingCalls.CONNECT)) {
            return List.of(finding.rule());
        }
        String call = finding.lead() instanceof Finding.InTrace in
                ? CallWork.of(in.span()).shape().toString()
                : "";
        boolean byLine = finding.rule() != FindingRule.CPU_HOT_SPOT && finding.rule() != FindingRule.LOCK_CONTENTION;
        return List.of(
                finding.rule(),
                finding.subject(),
                byLine ? place(site) : site.top().qualifiedMethod(),
                call);
    }

    /** The same cause in several workloads. The first is the one that it costs most. */
    private static Finding merge(List<Finding> same) {
        Finding first = same.get(0);
        // A span that was under way when watching began leaves its children as small workloads of their own.
        List<String> others = same.stream()
                .filter(finding -> finding.costNanos() * 20 >= first.costNanos())
                .map(Finding::workload)
                .filter(workload -> workload != null && !workload.equals(first.workload()))
                .map(Workload::label)
                .distinct()
                .toList();
        if (others.isEmpty()) {
            return first;
        }
        return first.placed(
                        first.workload(),
                        first.site(),
                        same.stream().mapToLong(Finding::costNanos).sum())
                .adding("It also slows "
                        + String.join(", ", others.subList(0, Math.min(others.size(), MAX_OTHER_WORKLOADS)))
                        + (others.size() > MAX_OTHER_WORKLOADS
                                ? " and " + (others.size() - MAX_OTHER_WORKLOADS) + " more."
                                : "."));
    }
}

package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Usage;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Finds the application's code that waits on an event loop's thread. Every other connection or task of that loop waits with
 * it, so a short wait matters here too. A loop that waits for work has no frame of the application, and is no finding.
 */
final class BlockedEventLoops {
    private static final int MIN_SAMPLES = 5;
    private static final long MIN_NANOS = 100_000_000;

    /** It must take this share of its workload's time, or else the second share of one thread. */
    private static final double MIN_SHARE = 0.1;

    private static final double MIN_THREAD_SHARE = 0.05;

    /** Reactor's schedulers have the frames of any thread pool, and a deep stack may have lost its outermost frames. */
    private static final Pattern REACTOR_THREAD = Pattern.compile("(parallel|single|reactor-(http|tcp)-\\w+)-\\d+");

    private static final String VERTX_THREAD = "vert.x-eventloop-thread-";

    private BlockedEventLoops() {}

    /** @param known a wait for a lock or a pool that is among these is left to its own rule, which names the holder */
    static List<Cause> find(List<TimeBreakdown> breakdowns, Usage usage, List<Cause> known) {
        List<Cause> causes = new ArrayList<>();
        for (TimeBreakdown breakdown : breakdowns) {
            List<StackSample> blocked = breakdown.entries().stream()
                    .map(ProfileEntry::sample)
                    .filter(BlockedEventLoops::blocksLoop)
                    .toList();
            for (SiteTime time : SiteTime.group(blocked)) {
                if (matters(time, breakdown, usage) && known.stream().noneMatch(cause -> namesHolder(cause, time))) {
                    causes.add(new Cause(finding(time, breakdown), List.of(time.site())));
                }
            }
        }
        return causes;
    }

    private static boolean blocksLoop(StackSample sample) {
        if (sample.activity() == Activity.RUNNING || sample.activity() == Activity.GC) {
            return false;
        }
        // The application's frame counts only if the loop has called it. It may also have started the loop's thread.
        CallStack callers = sample.stack().toApplication();
        return !callers.isEmpty()
                && (callers.anyMatch(BlockedEventLoops::isNettyLoop)
                        || (sample.thread().startsWith(VERTX_THREAD) && calledBy(callers, "io.vertx."))
                        || (REACTOR_THREAD.matcher(sample.thread()).matches() && calledBy(callers, "reactor.")));
    }

    /** Libraries also ship Netty under another package. Its {@code DefaultEventLoop} serves no sockets. */
    private static boolean isNettyLoop(CodeLocation frame) {
        String type = frame.className();
        return type.endsWith("EventLoop") && type.contains("io.netty.channel.") && !type.endsWith(".DefaultEventLoop");
    }

    private static boolean calledBy(CallStack stack, String library) {
        return stack.anyMatch(frame -> frame.className().startsWith(library));
    }

    private static boolean matters(SiteTime time, TimeBreakdown breakdown, Usage usage) {
        boolean ofRequests =
                breakdown.workload().kind() != Workload.Kind.THREAD && time.nanos() >= breakdown.nanos() * MIN_SHARE;
        return time.count() >= MIN_SAMPLES
                && time.nanos() >= MIN_NANOS
                && (ofRequests || time.nanos() >= usage.sampledNanos() * MIN_THREAD_SHARE)
                && !SampledCauses.isMostly(time, SampledCauses::isLoadingCode);
    }

    private static boolean namesHolder(Cause cause, SiteTime time) {
        Finding other = cause.finding();
        return other.rule() == FindingRule.LOCK_CONTENTION
                && !other.site().isEmpty()
                && other.site().top().sameMethod(time.site().top());
    }

    private static Finding finding(SiteTime time, TimeBreakdown breakdown) {
        String thread = time.samples().get(0).thread();
        CodeLocation under = time.under();
        // The breakdown has fitted the samples to the measured time, unless they lie inside a query or a remote call.
        TimeBreakdown.Sampled part = breakdown.parts().stream()
                .filter(TimeBreakdown.Sampled.class::isInstance)
                .map(TimeBreakdown.Sampled.class::cast)
                .filter(each ->
                        each.time().count() == time.count() && each.site().equals(time.site()))
                .findFirst()
                .orElse(new TimeBreakdown.Sampled(Math.min(time.nanos(), breakdown.nanos()), time));
        String doing =
                time.activity() == Activity.IDLE ? "waiting" : time.activity().phrase();
        String message = SiteText.spends(breakdown, part.nanos()) + " " + doing
                + (under == null || time.activity() == Activity.SLEEP ? "" : " (" + under.shortMethod() + ")")
                + " on an event loop, at " + SiteText.withCallers(time.site()) + " ("
                + SiteText.evidence(breakdown, part) + "). All other work of its thread, such as " + thread
                + ", waits meanwhile.";
        Finding finding = new Finding(
                        FindingRule.BLOCKED_EVENT_LOOP,
                        time.site().top().qualifiedMethod(),
                        message,
                        new Finding.InProfile(breakdown.workload()))
                .placed(breakdown.workload(), time.site(), part.nanos());
        if (thread.startsWith(VERTX_THREAD)) {
            return finding.advising("Use a call that does not block, or move this one into executeBlocking.");
        }
        return calledBy(time.site(), "reactor.")
                ? finding.advising("Use a call that does not block, or wrap this one in Mono.fromCallable(...)"
                        + ".subscribeOn(Schedulers.boundedElastic()).")
                : finding;
    }
}

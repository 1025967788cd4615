package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;

/** Places in the code, and shares of time, as a finding's message gives them. */
final class SiteText {
    private static final int MAX_CALLERS = 2;

    private SiteText() {}

    /** Such as "Cart.total(Cart.java:42), called from Checkout.pay(Checkout.java:17)". */
    static String withCallers(CallStack site) {
        if (site.isEmpty()) {
            return "an unknown place";
        }
        String callers = callers(site);
        return site.top().shortText() + (callers.isEmpty() ? "" : ", called from " + callers);
    }

    /** A sentence with a space before it, or nothing if the site is unknown. */
    static String sentence(String verb, CallStack site) {
        return site.isEmpty() ? "" : " " + verb + " " + withCallers(site) + ".";
    }

    /** Such as "GET /orders spends 61% of its time". */
    static String spends(TimeBreakdown breakdown, long nanos) {
        String label = breakdown.workload().label();
        boolean threads = breakdown.workload().kind() == Workload.Kind.THREAD;
        boolean plural = threads && !label.startsWith("the thread ");
        return (threads ? Character.toUpperCase(label.charAt(0)) + label.substring(1) : label)
                + (plural ? " spend " : " spends ")
                + FindingText.percent(Math.min(nanos, breakdown.nanos()), breakdown.nanos())
                + (plural ? " of their time" : " of its time");
    }

    /** Such as "about 40.0ms a request, 120 samples". */
    static String evidence(TimeBreakdown breakdown, TimeBreakdown.Sampled part) {
        String each =
                " a " + (breakdown.stats() == null ? "call" : breakdown.stats().noun());
        return "about "
                + (breakdown.count() > 1
                        ? Durations.format(part.nanos() / breakdown.count()) + each
                        : Durations.format(part.nanos()))
                + ", " + FindingText.count(part.time().count()) + " samples";
    }

    private static String callers(CallStack site) {
        // A lambda and the method that it is written in often share a line.
        Set<String> lines = new HashSet<>(Set.of(site.top().file() + site.top().line()));
        return site.caller().applicationFrames().stream()
                .filter(frame ->
                        !frame.sameMethod(site.top()) && (frame.line() == 0 || lines.add(frame.file() + frame.line())))
                .limit(MAX_CALLERS)
                .map(CodeLocation::shortText)
                .collect(Collectors.joining(" and "));
    }
}

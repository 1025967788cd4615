package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.protocol.Durations;
import java.util.ArrayList;
import java.util.List;

/** Handlers that have failed, and handlers that hold up the threads that emit. */
final class HandlerRules {
    private static final long SLOW_CALL_NANOS = 1_000_000;

    /** With less than these, the mean may be one first call that loaded classes. */
    private static final long MIN_CALLS = 5;

    private static final long MIN_TOTAL_NANOS = 200_000_000;

    private HandlerRules() {}

    static List<Finding> find(List<HandlerRow> handlers) {
        List<Finding> findings = new ArrayList<>();
        for (HandlerRow handler : handlers) {
            if (handler.state().equals("failed")) {
                findings.add(finding(
                        FindingRule.FAILED_HANDLER,
                        handler,
                        "It threw \"" + FindingText.shortened(handler.failure()) + "\" on " + handler.failedOn()
                                + ", and has been detached since."));
            } else if (handler.state().equals("attached")
                    && handler.calls() >= MIN_CALLS
                    && handler.timeNanos() >= MIN_TOTAL_NANOS
                    && handler.timeNanos() / handler.calls() >= SLOW_CALL_NANOS) {
                findings.add(finding(
                        FindingRule.SLOW_HANDLER,
                        handler,
                        "It takes " + Durations.format(handler.timeNanos() / handler.calls()) + " an event: "
                                + Durations.format(handler.timeNanos()) + " in " + FindingText.count(handler.calls())
                                + " calls."));
            }
        }
        return findings;
    }

    private static Finding finding(FindingRule rule, HandlerRow handler, String message) {
        return new Finding(rule, handler.id(), message, new Finding.AtHandler(handler.id()));
    }
}

package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.summary.ExceptionChain;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/** Finds the line of code behind a span that a finding shows. */
final class SpanSites {
    private static final int MAX_SPANS = 10_000;

    private SpanSites() {}

    /** Where most of the span's time was sampled, else where it or its longest child was started. */
    static CallStack ofTime(SpanNode span) {
        List<StackSample> samples = new ArrayList<>();
        Deque<SpanNode> todo = new ArrayDeque<>(List.of(span));
        for (int left = MAX_SPANS; left > 0 && !todo.isEmpty(); left--) {
            SpanNode next = todo.remove();
            samples.addAll(next.samples());
            todo.addAll(next.children());
        }
        return SiteTime.group(samples).stream()
                .map(SiteTime::site)
                .filter(site -> !site.isEmpty())
                .findFirst()
                .orElseGet(() -> span.callSite().toSite());
    }

    /** Where the call was made, looking through the spans that only wrap it. It is empty if that was not captured. */
    static CallStack ofCall(SpanNode span) {
        for (SpanNode inner = span.firstChild();
                inner != null;
                inner = inner.firstChild() != null ? inner.firstChild() : inner.nextSibling()) {
            if (OutgoingCalls.isCall(inner) && !CallWork.isTransactionStep(inner)) {
                return inner.callSite().toSite();
            }
        }
        return span.callSite().toSite();
    }

    /**
     * The application's first line in a failure's stack trace. Only the probe knows where classes come from, so this goes by
     * the packages that samples have shown to be the application's, and else by those that are known not to be.
     */
    static CallStack ofFailure(SpanNode span, Set<String> applicationPackages) {
        CodeLocation at =
                ExceptionChain.of(span.fields().metadata(), applicationPackages).at(applicationPackages);
        return at != null ? CallStack.EMPTY.push(at) : span.callSite().toSite();
    }

    static String packageOf(CodeLocation frame) {
        return ExceptionChain.packageOf(frame);
    }
}

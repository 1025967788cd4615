package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.KnownLibraries;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the line of code behind a span that a finding shows. */
final class SpanSites {
    private static final Pattern STACK_LINE =
            Pattern.compile("(?:[^\\s/]*/)*([^\\s/(]+)\\.([^\\s.(]+)\\(([^:)]*):(\\d{1,9})\\)");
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
        List<CodeLocation> frames = new ArrayList<>();
        if (span.fields().get("stacktrace") instanceof List<?> lines) {
            for (Object line : lines) {
                Matcher frame = STACK_LINE.matcher(String.valueOf(line).strip().replaceFirst("^at ", ""));
                if (frame.matches()) {
                    frames.add(new CodeLocation(
                            frame.group(1),
                            frame.group(2),
                            frame.group(3),
                            Integer.parseInt(frame.group(4)),
                            CodeLocation.Origin.APPLICATION));
                }
            }
        }
        return frames.stream()
                .filter(frame -> applicationPackages.contains(packageOf(frame)))
                .findFirst()
                .or(() -> frames.stream()
                        .filter(frame ->
                                !KnownLibraries.contains(frame.className()) && !KnownLibraries.isJdk(frame.className()))
                        .findFirst())
                .map(CallStack.EMPTY::push)
                .orElseGet(() -> span.callSite().toSite());
    }

    static String packageOf(CodeLocation frame) {
        return frame.className().substring(0, frame.className().lastIndexOf('.') + 1);
    }
}

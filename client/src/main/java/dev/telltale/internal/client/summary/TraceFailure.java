package dev.telltale.internal.client.summary;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One exception of a trace. An exception that passed up through several spans is one failure.
 *
 * @param span the innermost span that it ended, or the span in which it was logged
 * @param at the application's line to look at, or null
 * @param count how many times it happened, with the same stack
 */
public record TraceFailure(
        SpanNode span, ExceptionChain exception, @Nullable CodeLocation at, Outcome outcome, int count) {
    static final int MAX_FAILURES = 20;
    private static final int MAX_EXAMINED = 2_000;

    /** What came of it, the most serious first. */
    public enum Outcome {
        /** It ended the request, or whichever span the summary is of. */
        ENDED,
        /** It ended an inner span only. */
        INNER,
        /** It is known from a log record alone. */
        LOGGED
    }

    private record Key(String kind, List<CodeLocation> frames) {
        /** Without frames, only the message tells two failures apart. */
        static Key of(ExceptionChain.Link link) {
            List<CodeLocation> frames = new ExceptionChain(List.of(link)).frames();
            return new Key(frames.isEmpty() ? link.headline() : link.kind(), frames);
        }
    }

    /** @param spans the top one and all below it, parents first */
    static List<TraceFailure> in(List<SpanNode> spans, List<LogLine> logs) {
        List<SpanNode> failed = spans.stream()
                .filter(span -> span.status() == SpanNode.Status.ERROR)
                .limit(MAX_EXAMINED)
                .toList();
        List<LogLine> logged =
                logs.stream().filter(LogLine::hasException).limit(MAX_EXAMINED).toList();
        if (failed.isEmpty() && logged.isEmpty()) {
            return List.of();
        }
        Set<String> packages = applicationPackages(spans);
        Map<Key, TraceFailure> failures = new LinkedHashMap<>();
        Map<SpanNode, Key> explained = new HashMap<>();
        for (SpanNode span : failed) {
            ExceptionChain chain = ExceptionChain.of(span.fields().metadata(), packages);
            Key outerKey = null;
            for (SpanNode above = span.parent(); above != null && outerKey == null; above = above.parent()) {
                outerKey = explained.get(above);
            }
            TraceFailure outer = outerKey == null ? null : failures.get(outerKey);
            if (outerKey != null && outer != null && outer.includes(chain)) {
                explained.put(span, outerKey);
                failures.put(
                        outerKey,
                        new TraceFailure(
                                span.depth() > outer.span.depth() ? span : outer.span,
                                outer.exception,
                                outer.at,
                                outer.outcome,
                                outer.count));
            } else {
                Key key = Key.of(chain.thrown());
                explained.put(span, key);
                failures.merge(
                        key,
                        new TraceFailure(
                                span,
                                chain,
                                chain.at(packages),
                                span.equals(spans.get(0)) ? Outcome.ENDED : Outcome.INNER,
                                1),
                        TraceFailure::again);
            }
        }
        List<TraceFailure> thrown =
                failures.values().stream().limit(MAX_FAILURES).toList();
        for (LogLine line : logged) {
            ExceptionChain chain = ExceptionChain.of(line.event().metadata(), packages);
            if (thrown.stream().noneMatch(failure -> failure.includes(chain) || includes(chain, failure.exception))) {
                failures.merge(
                        Key.of(chain.thrown()),
                        new TraceFailure(line.span(), chain, chain.at(packages), Outcome.LOGGED, 1),
                        TraceFailure::again);
            }
        }
        return failures.values().stream().limit(MAX_FAILURES).toList();
    }

    private TraceFailure again(TraceFailure later) {
        return new TraceFailure(span, exception, at, outcome, count + later.count);
    }

    private boolean includes(ExceptionChain other) {
        return includes(exception, other);
    }

    /** Whether the other is this exception or one of its causes. The message of a cause may have been cut. */
    private static boolean includes(ExceptionChain chain, ExceptionChain other) {
        ExceptionChain.Link wanted = other.thrown();
        return chain.links().stream()
                .anyMatch(link -> link.kind().equals(wanted.kind())
                        && start(link.message()).equals(start(wanted.message())));
    }

    private static String start(String message) {
        return message.substring(0, Math.min(message.length(), 100)).strip();
    }

    private static Set<String> applicationPackages(List<SpanNode> spans) {
        return spans.stream()
                .limit(MAX_EXAMINED)
                .flatMap(span -> Stream.concat(
                        Stream.of(span.capturedStack()), span.samples().stream().map(StackSample::stack)))
                .flatMap(stack -> stack.applicationFrames().stream())
                .map(ExceptionChain::packageOf)
                .collect(Collectors.toSet());
    }
}

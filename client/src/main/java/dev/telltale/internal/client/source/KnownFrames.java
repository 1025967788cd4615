package dev.telltale.internal.client.source;

import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.summary.ExceptionChain;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a frame as a user types it into one that a model has seen, which has the package that a short form lacks. */
public final class KnownFrames {
    private static final Pattern FILE_AND_LINE =
            Pattern.compile("(?:([^\\s(]+)\\()?([^\\s():]+\\.\\w+):(\\d{1,9})\\)?");
    private static final Pattern METHOD_AND_LINE = Pattern.compile("([^\\s():]+)(?::(\\d{1,9}))?");

    /** The time that each frame was seen for. */
    private final Map<CodeLocation, Long> frames = new HashMap<>();

    public KnownFrames(Model model) {
        Profile profile = model.profile();
        profile.entries()
                .forEach(entry -> add(entry.sample().stack(), entry.sample().weightNanos()));
        profile.workloads().forEach(stats -> stats.calls().forEach(calls -> add(calls.site(), calls.nanos())));
        for (Trace trace : model.traces()) {
            for (SpanNode span : trace.spans()) {
                add(span.capturedStack(), 0);
                if (span.status() == SpanNode.Status.ERROR) {
                    ExceptionChain.of(span.fields().metadata(), Set.of())
                            .frames()
                            .forEach(frame -> frames.putIfAbsent(frame, 0L));
                }
            }
        }
    }

    /** The frame, if the text is one with its package, as in a stack trace. */
    public static @Nullable CodeLocation whole(String typed) {
        CodeLocation frame = ExceptionChain.parseFrame(typed, Set.of());
        return frame != null
                        && frame.className().contains(".")
                        && Character.isLowerCase(frame.className().charAt(0))
                ? frame
                : null;
    }

    /**
     * One frame for each file that the text could mean. It takes {@code Cart.total(Cart.java:42)}, {@code Cart.java:42},
     * {@code Cart.total:42}, and {@code Cart.total} for that method's busiest line.
     */
    public List<CodeLocation> matching(String typed) {
        Matcher inFile = FILE_AND_LINE.matcher(typed);
        List<CodeLocation> found = inFile.matches()
                ? select(
                        frame -> frame.file().equals(inFile.group(2))
                                && (inFile.group(1) == null || isNamed(frame, inFile.group(1))),
                        inFile.group(3))
                : List.of();
        Matcher method = METHOD_AND_LINE.matcher(typed.replace('#', '.'));
        return found.isEmpty() && method.matches()
                ? select(frame -> isNamed(frame, method.group(1)), method.group(2))
                : found;
    }

    /** The application's methods that have been seen, by their short names. */
    public List<String> methods() {
        return frames.keySet().stream()
                .filter(CodeLocation::isApplication)
                .map(CodeLocation::shortMethod)
                .distinct()
                .sorted()
                .toList();
    }

    private List<CodeLocation> select(Predicate<CodeLocation> wanted, @Nullable String typedLine) {
        int line = typedLine == null ? 0 : Integer.parseInt(typedLine);
        Map<String, CodeLocation> byFile = new TreeMap<>();
        frames.keySet().stream()
                .filter(frame -> frame.line() > 0 && wanted.test(frame))
                .sorted(Comparator.comparingLong((CodeLocation frame) -> line == 0 ? 0 : Math.abs(frame.line() - line))
                        .thenComparingLong(frame -> -frames.getOrDefault(frame, 0L)))
                .forEach(frame -> byFile.putIfAbsent(
                        ExceptionChain.packageOf(frame) + frame.file(),
                        line == 0
                                ? frame
                                : new CodeLocation(
                                        frame.className(), frame.method(), frame.file(), line, frame.origin())));
        return List.copyOf(byFile.values());
    }

    private static boolean isNamed(CodeLocation frame, String method) {
        return ("." + frame.qualifiedMethod()).endsWith("." + method);
    }

    private void add(CallStack stack, long nanos) {
        stack.frames().forEach(frame -> frames.merge(frame, nanos, Long::sum));
    }
}

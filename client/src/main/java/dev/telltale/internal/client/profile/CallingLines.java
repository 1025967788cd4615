package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the line of the application that started a span. The probe captures that line only now and then, so a span
 * without one takes it from a sibling that makes the same call. Use one object for one trace. It is not thread-safe.
 */
public final class CallingLines {
    /** For each parent, the known lines of its children, by name and then by shape. */
    private final Map<SpanNode, Map<String, Map<CallShape, Set<CodeLocation>>>> known = new HashMap<>();

    /** Null if it is unknown, or if the siblings that make the same call come from different lines. */
    public @Nullable CodeLocation of(SpanNode span) {
        CodeLocation own = own(span);
        SpanNode parent = span.parent();
        if (own != null || parent == null) {
            return own;
        }
        Map<CallShape, Set<CodeLocation>> shapes =
                known.computeIfAbsent(parent, CallingLines::ofChildren).get(span.name());
        Set<CodeLocation> lines = shapes == null ? Set.of() : shapes.getOrDefault(CallShape.of(span), Set.of());
        return lines.size() == 1 ? lines.iterator().next() : null;
    }

    /** The different lines of some spans, in order of the spans. */
    public List<CodeLocation> of(List<SpanNode> spans) {
        List<CodeLocation> lines = spans.stream()
                .map(CallingLines::own)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        CodeLocation borrowed = lines.isEmpty() ? of(spans.get(0)) : null;
        return borrowed == null ? lines : List.of(borrowed);
    }

    /** The captured line. Else, for a call through a library, the line that its samples agree on. */
    static @Nullable CodeLocation own(SpanNode span) {
        if (!span.callSite().isEmpty()) {
            return span.at();
        } else if (!OutgoingCalls.isReadyCall(span.name())) {
            return null;
        }
        CodeLocation line = null;
        for (StackSample sample : span.samples()) {
            CallStack site = outsideCallbacks(sample.stack());
            if (site.isEmpty() || (line != null && !line.equals(site.top()))) {
                return null;
            }
            line = site.top();
        }
        return line;
    }

    /**
     * The stack up to the innermost frame of the application, if that frame calls a library. Otherwise the library has
     * called the application back, and the frame is not the one that made the call.
     */
    private static CallStack outsideCallbacks(CallStack stack) {
        CallStack site = stack.toApplication();
        for (CallStack part = stack; part.depth() > site.depth(); part = part.caller()) {
            String type = part.top().className();
            if (part.top().origin() == CodeLocation.Origin.LIBRARY || type.contains(".http.")) {
                return site;
            }
        }
        return CallStack.EMPTY;
    }

    private static Map<String, Map<CallShape, Set<CodeLocation>>> ofChildren(SpanNode parent) {
        Map<String, Map<CallShape, Set<CodeLocation>>> lines = new HashMap<>();
        for (SpanNode child = parent.firstChild(); child != null; child = child.nextSibling()) {
            CodeLocation line = own(child);
            if (line != null) {
                lines.computeIfAbsent(child.name(), name -> new HashMap<>())
                        .computeIfAbsent(CallShape.of(child), shape -> new HashSet<>())
                        .add(line);
            }
        }
        return lines;
    }
}

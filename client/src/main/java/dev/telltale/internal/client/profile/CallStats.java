package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sql.SqlShape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The calls of one shape that one workload made.
 *
 * @param name the name of their spans
 * @param text their statement, address or command
 * @param medianNanos of the latest calls, as {@code medianRows} is
 * @param site where they were made; empty if no call site was captured
 * @param lines the first few different lines of the application that made them
 * @param burst for calls outside any span, the most that one thread made in a row; else 0
 * @param example a call that shows it, if its trace is still in memory
 */
public record CallStats(
        String name,
        CallShape shape,
        String text,
        SqlShape.@Nullable Action action,
        long count,
        long nanos,
        long medianNanos,
        long medianRows,
        CallStack site,
        List<CodeLocation> lines,
        long burst,
        @Nullable Example example) {

    /** A span, in its trace. */
    public record Example(Trace trace, SpanNode span) {}
}

package dev.telltale.internal.client.analysis;

import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.sql.SqlShape;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What one span asks of a database or another service. A span that only wraps one call, as a repository method does, is
 * known by that call.
 *
 * @param batch whether it sends several statements, commands or rows at once
 */
public record CallWork(SpanNode span, @Nullable SqlShape sql, String route, boolean batch) {
    /** These come with the queries of a transaction, and are no calls of their own. */
    private static final Set<String> TRANSACTION_STEPS =
            Set.of("jdbc.connect", "jdbc.commit", "jdbc.rollback", "jdbc.fetch");

    private static final int MAX_WRAPPERS = 4;
    private static final int MIN_CHUNK = 10;
    private static final int MIN_UNEVEN_CHUNK = 50;

    public static CallWork of(SpanNode span) {
        return of(span, MAX_WRAPPERS);
    }

    /** As {@link #of}, without looking into the span's children. */
    public static CallWork alone(SpanNode span) {
        return of(span, 0);
    }

    private static CallWork of(SpanNode span, int wrappersLeft) {
        FieldValues fields = span.fields();
        SqlShape sql = Shapes.sql(fields, span.id());
        String route = Shapes.route(span.name(), fields);
        boolean batch = Shapes.batchSize(fields) > 1 || (sql != null && sql.rows() > 1);
        SpanNode only = sql == null && wrappersLeft > 0 ? onlyCallIn(span) : null;
        if (only == null) {
            return new CallWork(span, sql, route, batch);
        }
        CallWork inner = of(only, wrappersLeft - 1);
        return new CallWork(span, inner.sql, route.isEmpty() ? inner.route : route, batch || inner.batch);
    }

    public static boolean isTransactionStep(SpanNode span) {
        return TRANSACTION_STEPS.contains(span.name());
    }

    /** Whether most of these calls of one shape already handle many items each, which is the cure for an N+1. */
    public static boolean areChunks(List<CallWork> calls) {
        if (calls.stream().filter(CallWork::batch).count() * 2 > calls.size()) {
            return true;
        }
        List<SqlShape> lists = calls.stream()
                .map(CallWork::sql)
                .filter(sql -> sql != null && sql.listItems() >= MIN_CHUNK)
                .toList();
        // The same literals in every call are a filter, such as a list of states, and not the items.
        if (lists.isEmpty()
                || lists.stream()
                        .allMatch(sql -> sql.listHash() != 0
                                && sql.listHash() == lists.get(0).listHash())) {
            return false;
        }
        Map<Integer, Long> byLength = lists.stream()
                .collect(Collectors.groupingBy(
                        sql -> Math.min(sql.listItems(), MIN_UNEVEN_CHUNK), Collectors.counting()));
        return byLength.values().stream().anyMatch(count -> count * 2 > calls.size());
    }

    /** Two spans make the same call if they have the same name and this shape. */
    public CallShape shape() {
        return CallShape.of(sql, route);
    }

    private static @Nullable SpanNode onlyCallIn(SpanNode span) {
        SpanNode only = null;
        for (SpanNode child = span.firstChild(); child != null; child = child.nextSibling()) {
            if (!isTransactionStep(child)) {
                if (only != null) {
                    return null;
                }
                only = child;
            }
        }
        return only;
    }
}

package dev.telltale.internal.client.analysis;

import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.sql.SqlShape;
import org.jspecify.annotations.Nullable;

/**
 * Equal for spans that run the same statement or route with other values. Compare shapes, and not their {@link #sql}:
 * that text keeps its case, and may have been cut.
 *
 * @param sql the statement with each value as a question mark; empty if there is none
 * @param sqlHash identifies the shape of the whole statement; 0 if there is none
 */
public record CallShape(String sql, long sqlHash, String route) {
    public static CallShape of(SpanNode span) {
        FieldValues fields = span.fields();
        return of(Shapes.sql(fields, span.id()), Shapes.route(span.name(), fields));
    }

    static CallShape of(@Nullable SqlShape sql, String route) {
        return sql == null ? new CallShape("", 0, route) : new CallShape(sql.text(), sql.hash(), route);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CallShape shape && sqlHash == shape.sqlHash && route.equals(shape.route);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(sqlHash) * 31 + route.hashCode();
    }
}

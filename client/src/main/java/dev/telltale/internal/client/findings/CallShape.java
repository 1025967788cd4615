package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.span.SpanNode;

/** Equal for spans that run the same statement or route with other values, as the N+1 rule sees them. */
public record CallShape(String sql, String route) {
    public static CallShape of(SpanNode span) {
        FieldValues fields = span.fields();
        return new CallShape(Shapes.sql(fields), Shapes.route(fields));
    }
}

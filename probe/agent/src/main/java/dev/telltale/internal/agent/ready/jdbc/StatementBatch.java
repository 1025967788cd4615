package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.value.SqlStatements;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What has been added to a statement's batch. It keeps the first texts, and after those only texts of a new shape. */
public final class StatementBatch {
    private static final int ALL_KEPT = 10;
    private static final int MAX_KEPT = 30;

    private final List<String> texts = new ArrayList<>();
    private final Set<Integer> shapes = new HashSet<>();
    private long size;

    /** @param sql null for a prepared statement's values */
    public void add(@Nullable String sql) {
        size++;
        if (sql != null && texts.size() < MAX_KEPT && (shapes.add(SqlStatements.shapeHash(sql)) || size <= ALL_KEPT)) {
            texts.add(sql);
        }
    }

    public long size() {
        return size;
    }

    /** The statements with semicolons between them, or null for a prepared statement. */
    public @Nullable String text() {
        return texts.isEmpty() ? null : String.join("; ", texts) + (texts.size() < size ? "; ..." : "");
    }
}

package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.stats.BoundedGroups;
import dev.telltale.internal.client.stats.RowAccumulator;
import dev.telltale.internal.client.stats.RowContents;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Adds up SQL statements by their shape, in bounded memory. It is not thread-safe. */
public final class StatementTable {
    private final BoundedGroups<Key, Statement> statements;

    /** The text only names the row, so it is not compared. */
    private record Key(long key, String text) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key that && key == that.key;
        }

        @Override
        public int hashCode() {
            return Long.hashCode(key);
        }
    }

    private static final class Statement implements BoundedGroups.Group<Statement> {
        final long key;
        final RowAccumulator runs;
        String spanName = "";
        boolean estimated;

        Statement(long key, RowAccumulator runs) {
            this.key = key;
            this.runs = runs;
        }

        @Override
        public long weight() {
            return runs.totalNanos();
        }

        @Override
        public void absorb(Statement other) {
            runs.addAll(other.runs.contents());
            estimated |= other.estimated;
        }
    }

    StatementTable(StatsTable clock) {
        statements = new BoundedGroups<>(
                new Key(StatementStats.OTHER, BoundedGroups.OTHER),
                key -> new Statement(key.key, clock.unlisted(key.text)));
    }

    /** Counts a call if it is a statement. */
    public void add(CallWork work, int standsFor) {
        if (work.sql() != null) {
            CallShape shape = work.shape();
            long nanos = work.span().durationNanos();
            Statement statement = statements.groupFor(new Key(StatementStats.keyOf(shape), shape.sql()), nanos);
            statement.runs.add(nanos, work.span().status() == SpanNode.Status.ERROR, standsFor);
            statement.estimated |= standsFor > 1;
            statement.spanName = work.span().name();
        }
    }

    /** In no order. */
    public List<StatementStats> snapshot() {
        return statements
                .all()
                .map(each -> new StatementStats(each.key, each.spanName, each.runs.row(), each.estimated))
                .toList();
    }

    public Optional<RowHistory> detail(long key) {
        return statements.find(new Key(key, "")).map(each -> each.runs.detail());
    }

    /** By key, for saving. */
    public Map<Long, RowContents> contents() {
        return statements.all().collect(Collectors.toMap(each -> each.key, each -> each.runs.contents()));
    }

    /** Adds a statement of a saved recording, with its entry from {@link #contents}. */
    public void restore(StatementStats saved, RowContents runs) {
        Statement statement = statements.groupFor(new Key(saved.key(), saved.text()), runs.totalNanos());
        statement.runs.addAll(runs);
        statement.estimated |= saved.estimated();
        statement.spanName = saved.spanName();
    }
}

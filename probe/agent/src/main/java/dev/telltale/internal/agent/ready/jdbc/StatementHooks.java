package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.database.DatabaseCall;
import dev.telltale.internal.agent.ready.integration.ReadySite;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import dev.telltale.internal.value.SqlStatements;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code jdbc.query}, and the hooks that keep track of each statement's text, batch and result. */
final class StatementHooks {
    private final SpanHandle query;
    private final OpenCursors cursors;
    private final WeakTable<StatementState> states = new WeakTable<>();

    /** JDBC lets only one thread use a statement at a time, so this needs no lock. */
    private static final class StatementState {
        @Nullable
        String preparedSql;

        @Nullable
        StatementBatch batch;

        @Nullable
        QueryCursor cursor;
    }

    StatementHooks(SpanHandle query, OpenCursors cursors) {
        this.query = query;
        this.cursors = cursors;
    }

    private StatementState state(Object statement) {
        StatementState state = states.get(statement);
        if (state == null) {
            state = new StatementState();
            states.put(statement, state);
        }
        return state;
    }

    private @Nullable QueryCursor cursor(@Nullable Object statement) {
        StatementState state = statement == null ? null : states.get(statement);
        return state == null ? null : state.cursor;
    }

    final class PrepareHook extends EntryHook {
        @Override
        protected ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
            return (same, statement, error) -> {
                if (statement != null && arguments[0] instanceof String sql) {
                    StatementState state = new StatementState();
                    state.preparedSql = sql;
                    states.put(statement, state);
                }
            };
        }
    }

    final class AddBatchHook extends EntryHook {
        @Override
        protected @Nullable ExitHook enter(
                @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
            if (DatabaseCall.active(thread) != null || self == null) {
                return null;
            }
            return new DatabaseCall() {
                @Override
                protected void finish(@Nullable Object result, @Nullable Throwable error) {
                    if (error == null) {
                        StatementState state = state(self);
                        state.batch = Objects.requireNonNullElseGet(state.batch, StatementBatch::new);
                        state.batch.add(arguments.length > 0 && arguments[0] instanceof String sql ? sql : null);
                    }
                }
            }.begin(thread);
        }
    }

    final class ClearBatchHook extends EntryHook {
        @Override
        protected @Nullable ExitHook enter(
                @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
            StatementState state = self == null ? null : states.get(self);
            if (state != null) {
                state.batch = null;
            }
            return null;
        }
    }

    final class GetResultSetHook extends EntryHook {
        @Override
        protected @Nullable ExitHook enter(
                @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
            QueryCursor cursor = cursor(self);
            return cursor == null ? null : (same, resultSet, error) -> cursors.bind(resultSet, cursor);
        }
    }

    final class CloseStatementHook extends EntryHook {
        @Override
        protected @Nullable ExitHook enter(
                @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
            QueryCursor cursor = DatabaseCall.active(thread) != null ? null : cursor(self);
            return cursor == null ? null : cursor.enter(thread, true);
        }
    }

    final class ExecuteSite extends ReadySite {
        private final boolean runsBatch;

        ExecuteSite(boolean runsBatch) {
            super(query);
            this.runsBatch = runsBatch;
        }

        @Override
        public boolean wantsResult() {
            return true;
        }

        @Override
        protected @Nullable ExitHook enter(
                @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
            if (DatabaseCall.active(thread) != null || self == null) {
                return null;
            }
            StatementState state = state(self);
            if (state.cursor != null) {
                state.cursor.close();
                state.cursor = null;
            }
            StatementBatch batch = runsBatch ? state.batch : null;
            state.batch = runsBatch ? null : state.batch;
            String sql =
                    arguments.length > 0 && arguments[0] instanceof String given ? given : text(self, state, batch);
            // PostgreSQL's driver tests a connection with an empty statement.
            if (!type.enabled() || sql.isEmpty()) {
                return null;
            }
            LiveSpan unstarted = type.newSpan().with("sql", sql);
            if (batch != null) {
                unstarted.measure("batch", batch.size());
            }
            LiveSpan span = DatabaseCall.start(unstarted, SqlStatements.shapeHash(sql));
            return new ExecuteCall(span, sql, state).begin(thread);
        }

        private String text(Object statement, StatementState state, @Nullable StatementBatch batch) {
            String joined = batch == null ? null : batch.text();
            if (joined != null) {
                return joined;
            } else if (state.preparedSql == null) {
                state.preparedSql = StatementText.of(statement);
            }
            return state.preparedSql;
        }
    }

    private final class ExecuteCall extends DatabaseCall {
        private final LiveSpan span;
        private final String sql;
        private final StatementState state;

        ExecuteCall(LiveSpan span, String sql, StatementState state) {
            this.span = span;
            this.sql = sql;
            this.state = state;
        }

        @Override
        protected void finish(@Nullable Object result, @Nullable Throwable error) {
            long now = System.nanoTime();
            if (result instanceof Number changed) {
                span.measure("rows", changed.longValue());
            } else if (result instanceof int[] counts) {
                measureBatch(Arrays.stream(counts).asLongStream().toArray());
            } else if (result instanceof long[] counts) {
                measureBatch(counts);
            } else if (result instanceof Boolean hasRows ? hasRows : result != null) {
                // A result set, or true from execute(), whose result set comes from getResultSet().
                QueryCursor cursor = cursors.open(span, sql, now);
                state.cursor = cursor;
                cursors.bind(result instanceof Boolean ? null : result, cursor);
                return;
            }
            span.endAt(error, now);
        }

        /** The counts also cover what was added before the agent came. A negative one means that it is unknown. */
        private void measureBatch(long[] counts) {
            span.measure("batch", (long) counts.length);
            if (Arrays.stream(counts).allMatch(count -> count >= 0)) {
                span.measure("rows", Arrays.stream(counts).sum());
            }
        }
    }
}

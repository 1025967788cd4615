package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadSlot;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.ready.integration.ReadySite;
import dev.telltale.internal.agent.ready.integration.WeakTable;
import dev.telltale.internal.agent.weave.WeaveRule;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import org.jspecify.annotations.Nullable;

/** {@code jdbc.query}. Pools and drivers are all woven, and only the outermost call makes a span. */
public final class Jdbc {
    public static final Integration INTEGRATION =
            new Integration("jdbc", "JDBC", IntegrationKind.JDBC, setup -> setup.weave(rule()));

    private static final ThreadSlot<ExitHook> QUERYING = new ThreadSlot<>();

    private Jdbc() {}

    private static WeaveRule rule() {
        SpanHandle type = SpanHandle.declare("jdbc.query", "telltale-agent");
        type.describe("A statement or batch that this program ran. An update also measures its rows")
                .describeMetadata("sql", "Its text, without the values that were bound to it");
        WeakTable<String> texts = new WeakTable<>();
        return new MethodMatchRule()
                .add(
                        "java.sql.Connection",
                        new Prepare(texts),
                        "prepareStatement(Ljava/lang/String;",
                        "prepareCall(Ljava/lang/String;")
                .add("java.sql.Statement", new AddBatch(texts), "addBatch(Ljava/lang/String;")
                .add(
                        "java.sql.Statement",
                        new Execute(type, texts),
                        "execute(",
                        "executeQuery(",
                        "executeUpdate(",
                        "executeLargeUpdate(",
                        "executeBatch(",
                        "executeLargeBatch(");
    }

    private static final class Prepare extends EntryHook {
        private final WeakTable<String> texts;

        Prepare(WeakTable<String> texts) {
            this.texts = texts;
        }

        @Override
        protected ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
            return (same, statement, error) -> {
                if (statement != null && arguments[0] instanceof String sql) {
                    texts.put(statement, sql);
                }
            };
        }
    }

    /** A batch of texts is known by its last. */
    private static final class AddBatch extends EntryHook {
        private final WeakTable<String> texts;

        AddBatch(WeakTable<String> texts) {
            this.texts = texts;
        }

        @Override
        protected @Nullable ExitHook enter(
                @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
            if (self != null && arguments[0] instanceof String sql) {
                texts.put(self, sql);
            }
            return null;
        }
    }

    private static final class Execute extends ReadySite {
        private final WeakTable<String> texts;

        Execute(SpanHandle type, WeakTable<String> texts) {
            super(type);
            this.texts = texts;
        }

        @Override
        public boolean wantsResult() {
            return true;
        }

        @Override
        protected @Nullable ExitHook enter(
                @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
            if (QUERYING.get(thread) != null || !type.enabled() || self == null) {
                return null;
            }
            String sql = arguments.length > 0 && arguments[0] instanceof String given ? given : texts.get(self);
            if (sql == null) {
                sql = StatementText.of(self);
                texts.put(self, sql);
            }
            LiveSpan span = type.newSpan().with("sql", sql).start();
            ExitHook exit = (same, result, error) -> {
                QUERYING.set(thread, null);
                if (result instanceof Integer || result instanceof Long) {
                    span.measure("rows", ((Number) result).longValue());
                }
                span.endAt(error, System.nanoTime());
            };
            QUERYING.set(thread, exit);
            return exit;
        }
    }
}

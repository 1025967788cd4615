package dev.telltale.internal.agent.ready;

import dev.telltale.internal.agent.hook.Exit;
import dev.telltale.internal.agent.hook.Guard;
import dev.telltale.internal.agent.hook.Site;
import dev.telltale.internal.agent.weave.Rule;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import org.jspecify.annotations.Nullable;

/** {@code jdbc.query}. Pools and drivers are all woven, and only the outermost call makes a span. */
final class Jdbc {
    private Jdbc() {}

    static Rule rule() {
        SpanHandle type = SpanHandle.declare("jdbc.query", "telltale-agent");
        type.describe("A statement or batch that this program ran. An update also measures its rows")
                .describeMetadata("sql", "Its text, without the values that were bound to it");
        WeakTable<String> texts = new WeakTable<>();
        return new Points()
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

    private static final class Prepare extends Site {
        private final WeakTable<String> texts;

        Prepare(WeakTable<String> texts) {
            this.texts = texts;
        }

        @Override
        protected Exit enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
            return (same, statement, error) -> {
                if (statement != null && arguments[0] instanceof String sql) {
                    texts.put(statement, sql);
                }
            };
        }
    }

    /** A batch of texts is known by its last. */
    private static final class AddBatch extends Site {
        private final WeakTable<String> texts;

        AddBatch(WeakTable<String> texts) {
            this.texts = texts;
        }

        @Override
        protected @Nullable Exit enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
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
        protected @Nullable Exit enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
            if (thread[Guard.QUERYING] != null || !type.enabled() || self == null) {
                return null;
            }
            String sql = arguments.length > 0 && arguments[0] instanceof String given ? given : texts.get(self);
            if (sql == null) {
                sql = StatementText.of(self);
                texts.put(self, sql);
            }
            LiveSpan span = type.newSpan().with("sql", sql).start();
            Exit exit = (same, result, error) -> {
                thread[Guard.QUERYING] = null;
                if (result instanceof Integer || result instanceof Long) {
                    span.measure("rows", ((Number) result).longValue());
                }
                span.endAt(error, System.nanoTime());
            };
            thread[Guard.QUERYING] = exit;
            return exit;
        }
    }
}

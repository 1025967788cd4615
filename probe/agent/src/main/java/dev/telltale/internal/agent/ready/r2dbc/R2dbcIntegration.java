package dev.telltale.internal.agent.ready.r2dbc;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.hook.ResultReplacingHook;
import dev.telltale.internal.agent.reactive.AssemblySites;
import dev.telltale.internal.agent.reactive.PublisherSite;
import dev.telltale.internal.agent.reactive.ReactiveScopes;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.ready.integration.PublisherMethodRule;
import dev.telltale.internal.agent.ready.jdbc.StatementBatch;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import dev.telltale.internal.value.SqlStatements;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Gives R2DBC the spans of JDBC. Its methods only return a publisher, so each span starts at a subscription. Pools and
 * wrappers are woven too, and only the outermost subscription counts.
 */
public final class R2dbcIntegration {
    public static final Integration INTEGRATION =
            new Integration("r2dbc", "R2DBC", IntegrationKind.JDBC, setup -> new R2dbcIntegration(setup).weave(setup));

    private static final String SPI = "io.r2dbc.spi.";

    private static final ReflectiveField POOL = new ReflectiveField("connectionPool");
    private static final ReflectiveMethod METRICS = new ReflectiveMethod("getMetrics", 0);
    private static final ReflectiveMethod MAX_SIZE = new ReflectiveMethod("getMaxAllocatedSize", 0);

    private final FaultSwitch faults;
    private final SpanHandle query = declare("jdbc.query", "A statement or batch, and the reading of its result");
    private final SpanHandle connect = declare("jdbc.connect", "The wait for a connection, from a pool or a driver");
    private final WeakTable<StatementState> statements = new WeakTable<>();
    private final WeakTable<AtomicReference<@Nullable R2dbcQuery>> results = new WeakTable<>();
    private volatile boolean stopped;

    /** The note is the statement's text and the size of its batch. */
    private final PublisherSite executions = new OutermostSite() {
        @Override
        @Nullable
        Object @Nullable [] start(Object note, long[] outer) {
            Map.Entry<?, ?> statement = (Map.Entry<?, ?>) note;
            return R2dbcQuery.start(
                    query, (String) statement.getKey(), (Long) statement.getValue(), outer, results, faults);
        }
    };

    private final PublisherSite rows = new PublisherSite() {
        @Override
        protected @Nullable Object @Nullable [] subscribed(Object note, long[] outer) {
            Map.Entry<?, ?> result = (Map.Entry<?, ?>) note;
            return ((AtomicReference<?>) result.getKey()).get() instanceof R2dbcQuery open
                    ? open.read((Integer) result.getValue(), outer)
                    : null;
        }
    };

    private static final class StatementState {
        @Nullable
        String sql;

        @Nullable
        StatementBatch batch;

        long bindings = 1;
    }

    /** Starts a span for a subscription that is not part of another database call. */
    private abstract class OutermostSite extends PublisherSite {
        abstract @Nullable Object @Nullable [] start(Object note, long[] outer);

        @Override
        protected final @Nullable Object @Nullable [] subscribed(Object note, long[] outer) {
            return stopped || ReactiveScopes.isInDatabaseCall(outer) ? null : start(note, outer);
        }

        @Override
        protected final void report(Throwable thrown) {
            faults.report(thrown);
        }
    }

    private R2dbcIntegration(IntegrationSetup setup) {
        faults = setup.faults();
    }

    private void weave(IntegrationSetup setup) {
        setup.onStop(() -> stopped = true);
        EntryHook executes = HookAction.resultHook(query, this::executes);
        EntryHook rollsBack = step(declare("jdbc.rollback", "A rollback"));
        setup.weave(new PublisherMethodRule(new MethodMatchRule()
                .add(SPI + "ConnectionFactory", step(connect), "create()")
                .add(SPI + "Connection", step(declare("jdbc.commit", "A commit")), "commitTransaction()")
                .add(SPI + "Connection", rollsBack, "rollbackTransaction()", "rollbackTransactionToSavepoint(")
                .add(SPI + "Connection", HookAction.hook(this::createsStatement), "createStatement(Ljava/lang/String;)")
                .add(SPI + "Statement", HookAction.hook(this::addsBinding), "add()")
                .add(SPI + "Statement", executes, "execute()")
                .add(SPI + "Batch", HookAction.hook(this::addsStatement), "add(Ljava/lang/String;)")
                .add(SPI + "Batch", executes, "execute()")
                .add(SPI + "Result", reads(R2dbcQuery.ROWS), "map(")
                .add(SPI + "Result", reads(R2dbcQuery.UPDATE_COUNTS), "getRowsUpdated()")
                .addIfPresent(SPI + "Result", reads(R2dbcQuery.SEGMENTS), "flatMap(")
                .addIfPresent(SPI + "Result", HookAction.hook(this::filters), "filter(")
                .addIfPresent(
                        "org.springframework.r2dbc.core.DefaultDatabaseClient",
                        HookAction.resultHook(null, (thread, self, arguments) -> AssemblySites.note(callersShape())),
                        "inConnection(",
                        "inConnectionMany(")
                // One borrower's thread also opens, tests and hands out the connections of the others.
                .addIfPresent(
                        "reactor.pool.SimpleDequePool",
                        HookAction.hook(
                                (thread, self, arguments) -> ReactiveScopes.enterUntilExit(ReactiveScopes.UPKEEP)),
                        "drainLoop()")));
    }

    private @Nullable ExitHook createsStatement(
            @Nullable Object[] thread, @Nullable Object connection, @Nullable Object[] arguments) {
        return (same, statement, error) -> {
            if (statement != null && arguments[0] instanceof String sql) {
                stateOf(statement).sql = sql;
            }
        };
    }

    private @Nullable ExitHook addsBinding(
            @Nullable Object[] thread, @Nullable Object statement, @Nullable Object[] arguments) {
        stateOf(Objects.requireNonNull(statement)).bindings++;
        return null;
    }

    private @Nullable ExitHook addsStatement(
            @Nullable Object[] thread, @Nullable Object batch, @Nullable Object[] arguments) {
        if (batch != null && arguments[0] instanceof String sql) {
            StatementState state = stateOf(batch);
            state.batch = Objects.requireNonNullElseGet(state.batch, StatementBatch::new);
            state.batch.add(sql);
        }
        return null;
    }

    private ResultReplacingHook executes(
            @Nullable Object[] thread, @Nullable Object statement, @Nullable Object[] arguments) {
        StatementState state = stateOf(Objects.requireNonNull(statement));
        StatementBatch batch = state.batch;
        String sql = Objects.requireNonNullElse(batch != null ? batch.text() : state.sql, SqlStatements.UNKNOWN_TEXT);
        long size = batch != null ? batch.size() : state.bindings > 1 ? state.bindings : 0;
        // Where the application uses the driver itself, its line is on the stack now.
        ResultReplacingHook site = AssemblySites.note(sql.hashCode());
        return (same, publisher) -> {
            Object relay = executions.wrapIfPossible(publisher, Map.entry(sql, size));
            return site == null ? relay : site.replace(thread, relay);
        };
    }

    /** Taking the result out of the table hides it from the overload that this method may call. */
    private EntryHook reads(int content) {
        return HookAction.resultHook(null, (thread, result, arguments) -> {
            AtomicReference<@Nullable R2dbcQuery> owner = results.remove(Objects.requireNonNull(result));
            return owner == null
                    ? null
                    : (ResultReplacingHook)
                            (same, publisher) -> rows.wrapIfPossible(publisher, Map.entry(owner, content));
        });
    }

    private @Nullable ExitHook filters(
            @Nullable Object[] thread, @Nullable Object result, @Nullable Object[] arguments) {
        AtomicReference<@Nullable R2dbcQuery> owner = results.remove(Objects.requireNonNull(result));
        return owner == null
                ? null
                : (same, filtered, error) -> results.put(Objects.requireNonNullElse(filtered, result), owner);
    }

    /** A hook for a method whose publisher does one thing. The note is the size of the pool, or 0. */
    private EntryHook step(SpanHandle type) {
        PublisherSite site = new OutermostSite() {
            @Override
            @Nullable
            Object @Nullable [] start(Object note, long[] outer) {
                LiveSpan span = type.newSpan();
                return R2dbcStep.start((Integer) note > 0 ? span.with("size", note) : span, outer);
            }
        };
        return HookAction.resultHook(type, (thread, self, arguments) -> {
            Integer size = type.equals(connect) ? poolSize(self) : 0;
            return (ResultReplacingHook) (same, publisher) -> site.wrapIfPossible(publisher, size);
        });
    }

    private static int poolSize(@Nullable Object factory) throws ReflectiveOperationException {
        return POOL.existsOn(factory)
                        && METRICS.existsOn(factory)
                        && METRICS.call(factory) instanceof Optional<?> metrics
                        && MAX_SIZE.existsOn(metrics.orElse(null))
                        && MAX_SIZE.call(metrics.orElse(null)) instanceof Integer size
                ? size
                : 0;
    }

    /** The statement's text is not known yet, so the method that assembles it stands for it. */
    private static int callersShape() {
        return ThreadState.top(ThreadState.get()) instanceof LiveSpan span
                ? ~span.prefix().hashCode()
                : 1;
    }

    private StatementState stateOf(Object statement) {
        StatementState state = statements.get(statement);
        if (state == null) {
            state = new StatementState();
            statements.put(statement, state);
        }
        return state;
    }

    /** JDBC's integration describes the same spans in more detail. */
    private static SpanHandle declare(String prefix, String description) {
        SpanHandle type = SpanHandle.declare(prefix, "telltale-agent");
        if (type.stopEvent().description().text().isEmpty()) {
            type.describe(description);
        }
        return type;
    }
}

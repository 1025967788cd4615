package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.span.SpanHandle;
import java.util.List;

/** The {@code jdbc} spans, for any driver or pool: which methods are woven, and with which hooks. */
public final class Jdbc {
    public static final Integration INTEGRATION = new Integration("jdbc", "JDBC", IntegrationKind.JDBC, Jdbc::install);

    private static final String CONNECTION = "java.sql.Connection";

    /** SQLite's driver has its methods in base classes that do not implement the JDBC interfaces. */
    private static final List<String> STATEMENTS = List.of("java.sql.Statement", "org.sqlite.core.CoreStatement");

    private static final List<String> RESULT_SETS = List.of("java.sql.ResultSet", "org.sqlite.core.CoreResultSet");

    private Jdbc() {}

    private static void install(IntegrationSetup setup) {
        // A declared measurement must be on every span, so those that only some have are named in the description.
        SpanHandle query = declare(
                "jdbc.query",
                "A statement or batch, and the reading of its result. Where they apply, it measures"
                        + " rows, batch (the number of statements) and fetch_duration (the time spent reading rows)");
        SpanHandle fetch = declare("jdbc.fetch", "Later rows of a query whose result stayed open for seconds");
        for (SpanHandle type : List.of(query, fetch)) {
            type.describeMetadata("sql", "Its text, without the values that were bound to it")
                    .describeMetadata("partial", "True if its result was still open when the span ended");
        }
        SpanHandle commit = declare("jdbc.commit", "A commit");
        SpanHandle connect = declare("jdbc.connect", "The wait for a connection, from a pool or a driver");
        connect.describeMetadata("pool", "The pool's name").describeMetadata("size", "Its maximum size");

        OpenCursors cursors = new OpenCursors(fetch, setup);
        StatementHooks statements = new StatementHooks(query, cursors);
        ConnectSite connects = new ConnectSite(connect);
        MethodMatchRule rule = new MethodMatchRule()
                .add("javax.sql.DataSource", connects, "getConnection(")
                // Tomcat's pool has the method in a base class that is not a DataSource.
                .addIfPresent("org.apache.tomcat.jdbc.pool.DataSourceProxy", connects, "getConnection(")
                .add("java.sql.DriverManager", connects, "getConnection(")
                .add(CONNECTION, new TransactionEndSite(commit), "commit()")
                .add(CONNECTION, new CloseConnectionHook(), "close()", "abort(")
                .add(CONNECTION, new AutoCommitHook(commit), "setAutoCommit(")
                .add(CONNECTION, new TransactionEndSite(declare("jdbc.rollback", "A rollback")), "rollback(")
                .add(
                        CONNECTION,
                        statements.new PrepareHook(),
                        "prepareStatement(Ljava/lang/String;",
                        "prepareCall(Ljava/lang/String;");
        for (String type : STATEMENTS) {
            rule.addIfPresent(type, statements.new AddBatchHook(), "addBatch(")
                    .addIfPresent(type, statements.new ClearBatchHook(), "clearBatch()")
                    .addIfPresent(type, statements.new GetResultSetHook(), "getResultSet()")
                    .addIfPresent(type, statements.new CloseStatementHook(), "close()")
                    .addIfPresent(type, statements.new ExecuteSite(true), "executeBatch(", "executeLargeBatch(")
                    .addIfPresent(
                            type,
                            statements.new ExecuteSite(false),
                            "execute(",
                            "executeQuery(",
                            "executeUpdate(",
                            "executeLargeUpdate(");
        }
        for (String type : RESULT_SETS) {
            rule.addIfPresent(type, new ResultSetHook(cursors, false), "next()Z")
                    .addIfPresent(type, new ResultSetHook(cursors, true), "close()");
        }
        setup.weave(rule);
    }

    private static SpanHandle declare(String prefix, String description) {
        SpanHandle type = SpanHandle.declare(prefix, "telltale-agent");
        type.describe(description);
        return type;
    }
}

package com.example.subject;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** H2 behind a pool. It computes each row when it is asked for, as a server with a small fetch size does. */
public final class JdbcDatabase extends Database {
    private static final String URL = "jdbc:h2:mem:contract;LAZY_QUERY_EXECUTION=TRUE";
    private static final HikariDataSource POOL = new HikariDataSource();
    private static final List<ResultSet> LEFT_OPEN = new ArrayList<>();
    private static Connection connection;
    private static PreparedStatement echo;

    JdbcDatabase(String poolName) throws SQLException {
        connect(poolName);
    }

    private static void connect(String poolName) throws SQLException {
        POOL.setJdbcUrl(URL);
        POOL.setPoolName(poolName);
        POOL.setMaximumPoolSize(2);
        POOL.setMinimumIdle(0);
        connection = POOL.getConnection();
        execute("create table notes(text varchar)");
        execute("create alias pause for '" + JdbcDatabase.class.getName() + ".pause'");
        // H2 is lazy only with deterministic functions.
        execute("create alias pause_row deterministic for '" + JdbcDatabase.class.getName() + ".pause'");
        echo = connection.prepareStatement("select cast(? as varchar)");
    }

    public static int pause(int millis) throws InterruptedException {
        Thread.sleep(millis);
        return millis;
    }

    /** The pool's own thread has to open the second connection. */
    public static void transactions() throws SQLException {
        try (Connection second = POOL.getConnection()) {
            second.setAutoCommit(false);
            second.commit();
            second.rollback();
        }
        DriverManager.getConnection(URL).close();
    }

    public static void mixedBatch() throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.addBatch("drop table notes");
            statement.clearBatch();
            for (int i = 0; i < 40; i++) {
                statement.addBatch("insert into notes values ('" + i + "')");
            }
            statement.addBatch("delete from notes where text = '0'");
            statement.executeBatch();
        }
    }

    /** Each of three rows takes the database 40 ms, and then the application 100 ms and a query. */
    public static void loop() throws Exception {
        try (Statement statement = connection.createStatement()) {
            ResultSet rows = statement.executeQuery("select pause_row(40 + x) from system_range(1, 3)");
            while (rows.next()) {
                execute("select pause(20)");
                Thread.sleep(100);
            }
        }
    }

    public static void leaveOpen() throws SQLException {
        ResultSet rows = connection.createStatement().executeQuery("select x from system_range(1, 5)");
        rows.next();
        LEFT_OPEN.add(rows);
    }

    public static void readTheRest() throws SQLException {
        ResultSet rows = LEFT_OPEN.remove(LEFT_OPEN.size() - 1);
        while (rows.next()) {
            rows.getInt(1);
        }
    }

    public static void failInARow() throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("select 1 / (3 - x) from system_range(1, 5)")) {
            while (rows.next()) {
                rows.getInt(1);
            }
        }
    }

    public static void longQueries() throws SQLException {
        for (String end : List.of("1 a", "2 a", "1 b")) {
            execute("select " + "x, ".repeat(700) + end + " from system_range(1, 1)");
        }
    }

    @Override
    Object read() throws SQLException {
        echo.setString(1, SECRET);
        try (ResultSet rows = echo.executeQuery()) {
            rows.next();
            return rows.getString(1);
        }
    }

    @Override
    Object batch() throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("insert into notes values (?)")) {
            for (int i = 0; i < 5; i++) {
                insert.setString(1, SECRET);
                insert.addBatch();
            }
            return insert.executeBatch().length;
        }
    }

    @Override
    Object slow() throws SQLException {
        return execute("select pause(100)");
    }

    @Override
    Object fail() throws SQLException {
        try (PreparedStatement signal = connection.prepareStatement("select signal('45000', 'NONSENSE'), ? || ''")) {
            signal.setString(1, SECRET);
            return signal.executeQuery().next();
        }
    }

    private static boolean execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return statement.execute(sql) && statement.getResultSet().next();
        }
    }
}

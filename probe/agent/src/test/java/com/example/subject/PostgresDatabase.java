package com.example.subject;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** A real PostgreSQL, through its JDBC driver. */
public final class PostgresDatabase extends Database {
    private static Connection connection;
    private static PreparedStatement echo;

    PostgresDatabase(String url) throws SQLException {
        connect(url);
    }

    private static void connect(String url) throws SQLException {
        connection = DriverManager.getConnection(url);
        execute("create temporary table notes(text varchar)");
        execute("create temporary table checked(id int)");
        execute("create function pg_temp.pause() returns trigger language plpgsql"
                + " as 'begin perform pg_sleep(0.1); return null; end'");
        execute("create constraint trigger slow after insert on checked initially deferred"
                + " for each row execute function pg_temp.pause()");
        echo = connection.prepareStatement("select cast(? as varchar)");
    }

    /** The server takes 10 ms for each of 20 rows, and makes them only when the next two are asked for. */
    public static int fetch() throws SQLException {
        int count = 0;
        connection.setAutoCommit(false);
        try (PreparedStatement query =
                connection.prepareStatement("select n, pg_sleep(0.01) from generate_series(1, 20) n")) {
            query.setFetchSize(2);
            try (ResultSet rows = query.executeQuery()) {
                while (rows.next()) {
                    count++;
                }
            }
            connection.rollback();
        } finally {
            connection.setAutoCommit(true);
        }
        return count;
    }

    /** A deferred trigger makes the commit take 100 ms. */
    public static void commit() throws SQLException {
        connection.setAutoCommit(false);
        execute("insert into checked values (1)");
        connection.commit();
        connection.setAutoCommit(true);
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
        return execute("select pg_sleep(0.1)");
    }

    @Override
    Object fail() throws SQLException {
        try (PreparedStatement query = connection.prepareStatement("select \"NONSENSE\", ?")) {
            query.setString(1, SECRET);
            return query.executeQuery().next();
        }
    }

    private static boolean execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return statement.execute(sql);
        }
    }
}

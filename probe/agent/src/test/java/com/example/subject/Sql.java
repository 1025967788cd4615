package com.example.subject;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;

/** H2 behind a pool. */
public final class Sql {
    private static final HikariDataSource POOL = new HikariDataSource();
    private static PreparedStatement cached;

    private Sql() {}

    public static void open() throws SQLException {
        POOL.setJdbcUrl("jdbc:h2:mem:shop");
        POOL.setMaximumPoolSize(2);
        Connection connection = POOL.getConnection();
        connection.createStatement().execute("create table items(id int)");
        cached = connection.prepareStatement("select count(*) from items where id > ?");
    }

    public static void work() throws SQLException {
        try (Connection connection = POOL.getConnection();
                PreparedStatement insert = connection.prepareStatement("insert into items values (?), (2)");
                Statement plain = connection.createStatement()) {
            insert.setInt(1, 1);
            insert.executeUpdate();
            cached.setInt(1, 0);
            cached.executeQuery().close();
            plain.execute("select nonsense");
        }
    }
}

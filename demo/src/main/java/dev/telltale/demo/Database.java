package dev.telltale.demo;

import dev.telltale.Emits;
import dev.telltale.Emits.Field;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.h2.jdbcx.JdbcConnectionPool;

/** An H2 database in memory. Each statement is a span. */
final class Database {
    static final int CUSTOMERS = 200;
    static final int PRODUCTS = 60;
    static final int CATEGORIES = 12;

    /** What a database on another machine would add to each statement, and what makes many small queries slow. */
    private static final long ROUND_TRIP_NANOS = 400_000;

    @Emits(
            value = "shop.db.query",
            span = true,
            description = "One SQL statement",
            measurements = @Field(name = "rows", type = int.class, description = "Rows read or changed"),
            metadata = {
                @Field(name = "table", type = String.class, description = "The main table"),
                @Field(name = "sql", type = String.class, description = "The statement, with its placeholders")
            })
    private static final SpanType QUERY = Telltale.span("shop.db.query");

    private final JdbcConnectionPool pool = JdbcConnectionPool.create("jdbc:h2:mem:shop;DB_CLOSE_DELAY=-1", "", "");

    Database() throws SQLException {
        pool.setMaxConnections(128);
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("""
                    create table products(id int primary key, category int, cents int, stock bigint)
                      as select x - 1, mod(x, %1$d), 300 + mod(x * 731, 9000), 1000000000 from system_range(1, %2$d);
                    create table customers(id int primary key, last_total int) as select x - 1, 0 from system_range(1, %3$d);
                    create table orders(id int primary key, customer int) as select x, mod(x, %3$d) from system_range(1, %3$d * 24);
                    create table order_lines(order_id int, product int)
                      as select 1 + x / 2, mod(x * 7, %2$d) from system_range(0, %3$d * 48 - 1);
                    create index on orders(customer);
                    create index on order_lines(order_id)
                    """.formatted(CATEGORIES, PRODUCTS, CUSTOMERS));
        }
    }

    /** The first column of each row. */
    List<Integer> select(String table, String sql, int parameter) throws SQLException {
        return QUERY.with("table", table).with("sql", sql).call(span -> {
            List<Integer> values = new ArrayList<>();
            try (Connection connection = connect();
                    PreparedStatement statement = connection.prepareStatement(sql)) {
                statement.setInt(1, parameter);
                try (ResultSet rows = statement.executeQuery()) {
                    while (rows.next()) {
                        values.add(rows.getInt(1));
                    }
                }
            }
            span.measure("rows", values.size());
            return values;
        });
    }

    void update(String table, String sql, int... parameters) throws SQLException {
        QUERY.with("table", table).with("sql", sql).run(span -> {
            try (Connection connection = connect();
                    PreparedStatement statement = connection.prepareStatement(sql)) {
                for (int i = 0; i < parameters.length; i++) {
                    statement.setInt(i + 1, parameters[i]);
                }
                span.measure("rows", statement.executeUpdate());
            }
        });
    }

    private Connection connect() throws SQLException {
        LockSupport.parkNanos(ROUND_TRIP_NANOS);
        return pool.getConnection();
    }
}

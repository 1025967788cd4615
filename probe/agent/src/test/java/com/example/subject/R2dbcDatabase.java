package com.example.subject;

import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.Result;
import io.r2dbc.spi.Statement;
import java.time.Duration;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** H2 through R2DBC, behind a pool. */
public final class R2dbcDatabase extends Database {
    static ConnectionPool pool;
    private static Connection connection;

    R2dbcDatabase(String url) {
        connect(url);
    }

    private static void connect(String url) {
        pool = new ConnectionPool(ConnectionPoolConfiguration.builder(ConnectionFactories.get(url))
                .initialSize(1)
                .maxSize(3)
                .validationQuery("select 'validation'")
                .build());
        connection = pool.create().block();
        update(connection.createStatement("create table notes (text varchar(20))"));
        update(connection.createStatement("create alias pause for 'com.example.subject.R2dbcDatabase.pause'"));
    }

    /** A function of the database. */
    public static int pause(int millis) throws InterruptedException {
        Thread.sleep(millis);
        return millis;
    }

    /** Takes a second connection, on which it commits one transaction and rolls another back. */
    public static void transactions() {
        Mono.usingWhen(
                        pool.create(),
                        own -> Flux.concat(
                                        own.beginTransaction(),
                                        own.commitTransaction(),
                                        own.beginTransaction(),
                                        own.rollbackTransaction())
                                .then(),
                        Connection::close)
                .block();
    }

    /** Reads three rows, and spends 200 ms on each. */
    public static Object slowReader() {
        return values(connection.createStatement("select x from system_range(1, 3)"))
                .concatMap(row -> Mono.delay(Duration.ofMillis(200)), 0)
                .count()
                .block();
    }

    public static Object unreadResult() {
        return Flux.from(connection.createStatement("select 1").execute())
                .count()
                .block();
    }

    public static Object mixedBatch() {
        return Flux.from(connection
                        .createBatch()
                        .add("insert into notes values ('a')")
                        .add("delete from notes where text = 'a'")
                        .execute())
                .concatMap(Result::getRowsUpdated)
                .count()
                .block();
    }

    @Override
    Object read() {
        return values(connection.createStatement("select cast($1 as varchar)").bind(0, SECRET))
                .blockLast();
    }

    @Override
    Object batch() {
        Statement insert =
                connection.createStatement("insert into notes values ($1)").bind(0, SECRET);
        for (int i = 1; i < 5; i++) {
            insert.add().bind(0, SECRET);
        }
        return update(insert);
    }

    @Override
    Object slow() {
        return values(connection.createStatement("select pause(100)")).blockFirst();
    }

    @Override
    Object fail() {
        return values(connection.createStatement("select NONSENSE($1)").bind(0, SECRET))
                .blockLast();
    }

    private static Flux<Object> values(Statement query) {
        return Flux.from(query.execute()).flatMap(result -> result.map((row, columns) -> row.get(0)));
    }

    private static Object update(Statement change) {
        return Flux.from(change.execute())
                .flatMap(Result::getRowsUpdated)
                .reduce(0L, Long::sum)
                .block();
    }
}

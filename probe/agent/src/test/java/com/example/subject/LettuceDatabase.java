package com.example.subject;

import io.lettuce.core.LettuceFutures;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisFuture;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.output.StatusOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.ProtocolKeyword;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Redis through one Lettuce connection, which all threads share. */
public final class LettuceDatabase extends Database {
    private static RedisClient client;
    private static StatefulRedisConnection<String, String> connection;

    private enum Unknown implements ProtocolKeyword {
        NONSENSE;

        @Override
        public byte[] getBytes() {
            return name().getBytes(StandardCharsets.US_ASCII);
        }
    }

    LettuceDatabase(String port) {
        connect(port);
    }

    private static void connect(String port) {
        client = RedisClient.create("redis://127.0.0.1:" + port);
        connection = client.connect();
        connection.sync().set("key", SECRET);
    }

    /** Three threads use the connection at once, each in its own style and with its own command. */
    public static void share() throws InterruptedException {
        List<Thread> threads = Stream.of("GET", "STRLEN", "EXISTS")
                .map(command -> new Thread(() -> IntStream.range(0, 100).forEach(i -> request(command))))
                .toList();
        threads.forEach(Thread::start);
        for (Thread thread : threads) {
            thread.join();
        }
    }

    static Object request(String command) {
        return switch (command) {
            case "GET" -> connection.sync().get("key");
            case "STRLEN" ->
                connection.async().strlen("key").toCompletableFuture().join();
            default -> connection.reactive().exists("key").block();
        };
    }

    public static void transaction() {
        connection.sync().multi();
        connection.sync().set("a", SECRET);
        connection.sync().exec();
    }

    /** The server never answers this, so it takes a connection of its own. */
    public static void timeOut() {
        try (StatefulRedisConnection<String, String> other = client.connect()) {
            LettuceFutures.awaitOrCancel(other.async().blpop(0, "none"), 1, TimeUnit.MILLISECONDS);
        }
    }

    public static boolean leaveWaiting() {
        return connection.async().blpop(0, "none").isDone();
    }

    @Override
    Object read() {
        return connection.sync().getset("key", SECRET);
    }

    @Override
    Object batch() {
        connection.setAutoFlushCommands(false);
        RedisFuture<?>[] replies = IntStream.range(0, 5)
                .mapToObj(i -> connection.async().set("key" + i, SECRET))
                .toArray(RedisFuture<?>[]::new);
        connection.flushCommands();
        connection.setAutoFlushCommands(true);
        return LettuceFutures.awaitAll(Duration.ofMinutes(1), replies) ? replies.length : 0;
    }

    @Override
    Object slow() {
        return String.valueOf(connection.reactive().blpop(0.1, "none").block());
    }

    @Override
    Object fail() {
        return connection
                .sync()
                .dispatch(
                        Unknown.NONSENSE,
                        new StatusOutput<>(StringCodec.UTF8),
                        new CommandArgs<>(StringCodec.UTF8).add(SECRET));
    }
}

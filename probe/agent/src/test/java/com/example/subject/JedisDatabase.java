package com.example.subject;

import java.nio.charset.StandardCharsets;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Pipeline;
import redis.clients.jedis.Transaction;

/** Redis through Jedis, with only the methods that both tested versions have. */
public final class JedisDatabase extends Database {
    private static Jedis jedis;

    JedisDatabase(String port) {
        connect(port);
    }

    private static void connect(String port) {
        jedis = new Jedis("127.0.0.1", Integer.parseInt(port));
        jedis.set("key", SECRET);
    }

    public static void transaction() {
        jedis.ping();
        try (Transaction transaction = jedis.multi()) {
            transaction.set("a", SECRET);
            transaction.incr("b");
            transaction.exec();
        }
    }

    @Override
    Object read() {
        return jedis.getSet("key", SECRET);
    }

    @Override
    Object batch() {
        try (Pipeline pipeline = jedis.pipelined()) {
            for (int i = 0; i < 5; i++) {
                pipeline.set("key" + i, SECRET);
            }
            return pipeline.syncAndReturnAll().size();
        }
    }

    @Override
    Object slow() {
        return String.valueOf(jedis.blpop(0.1, "none"));
    }

    @Override
    Object fail() {
        return jedis.sendCommand(() -> "NONSENSE".getBytes(StandardCharsets.UTF_8), SECRET);
    }
}

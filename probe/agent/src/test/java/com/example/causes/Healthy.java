package com.example.causes;

import static com.example.causes.Stage.request;
import static com.example.causes.Stage.text;

import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.http.HttpClient;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.Statement;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sql.DataSource;

/** Programs that look like those of {@link Planted}, and have nothing wrong with them. Each static method is one. */
final class Healthy {
    private Healthy() {}

    static void idlePool() {
        ExecutorService pool = Executors.newFixedThreadPool(20);
        for (int i = 0; i < 20; i++) {
            pool.execute(() -> Stage.sink = 1);
        }
    }

    static void consumerWithNothingToDo() {
        BlockingQueue<Long> jobs = new LinkedBlockingQueue<>();
        Stage.repeat("consumer", 3, () -> Stage.sink = jobs.take());
    }

    static void loopThatChecksAndSleeps() {
        Stage.start("worker", () -> {
            while (Stage.sink >= 0) {
                Thread.sleep(100);
            }
        });
    }

    static void queryNowAndThen() throws Exception {
        DataSource pool = Stage.database(1);
        Stage.repeat("outbox", 1, () -> {
            try (Connection connection = pool.getConnection();
                    Statement statement = connection.createStatement()) {
                statement.execute("select id from log where id > 0");
            }
            Thread.sleep(50);
        });
    }

    static void insertsInBatches() throws Exception {
        DataSource pool = Stage.database(1);
        Stage.repeat("loader", 1, () -> {
            try (Connection connection = pool.getConnection();
                    PreparedStatement insert = connection.prepareStatement("insert into log values (?)")) {
                for (int id = 1; id <= 600; id++) {
                    insert.setInt(1, id);
                    insert.addBatch();
                    if (id % 20 == 0) {
                        insert.executeBatch();
                    }
                }
            }
            Thread.sleep(500);
        });
    }

    static void eventStream() throws Exception {
        Stage.serveExchange(Executors.newCachedThreadPool(), exchange -> {
            exchange.getResponseHeaders().set("Content-Type", "text/event-stream");
            exchange.sendResponseHeaders(200, 0);
            OutputStream events = exchange.getResponseBody();
            while (Stage.sink >= 0) {
                events.write("data: tick\n\n".getBytes(StandardCharsets.UTF_8));
                events.flush();
                Thread.sleep(200);
            }
        });
    }

    static void slowFirstRequest() throws Exception {
        AtomicBoolean cold = new AtomicBoolean(true);
        Stage.serve(() -> {
            if (cold.getAndSet(false)) {
                Thread.sleep(700);
            }
        });
    }

    static void cacheHits() throws Exception {
        Map<Integer, String> cache = new ConcurrentHashMap<>();
        Stage.serve(() -> {
            for (int id = 0; id < 50; id++) {
                Stage.sink = cache.computeIfAbsent(id, String::valueOf).length();
            }
        });
    }

    static void lockThatIsHeldBriefly() throws Exception {
        long[] counter = new long[1];
        Stage.serve(() -> {
            synchronized (counter) {
                counter[0]++;
            }
        });
    }

    static void remoteCallsTogether() throws Exception {
        HttpClient client = Stage.client();
        Stage.serve(() -> CompletableFuture.allOf(
                        client.sendAsync(request("/prices", 5), text()),
                        client.sendAsync(request("/stock", 5), text()),
                        client.sendAsync(request("/reviews", 5), text()))
                .join());
    }

    static void serverThatWaitsForItsClient() throws Exception {
        ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
        Socket client = new Socket(server.getInetAddress(), server.getLocalPort());
        Stage.repeat("acceptor", 1, () -> {
            Socket accepted = server.accept();
            Stage.repeat(
                    "reader", 1, () -> Stage.sink = accepted.getInputStream().read());
        });
        Executors.newSingleThreadScheduledExecutor()
                .scheduleAtFixedRate(() -> Stage.sink = client.getPort(), 0, 100, TimeUnit.MILLISECONDS);
    }
}

package com.example.causes;

import static com.example.causes.Stage.request;
import static com.example.causes.Stage.text;

import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import javax.sql.DataSource;

/**
 * Programs with one cause of slowness each. A comment marks the right line with the program's name and the rule that must
 * name it. "holder" marks a line that the finding's message must name too.
 */
@SuppressWarnings({"NonAtomicVolatileUpdate", "StaticGuardedByInstance"}) // The sink only keeps results in use.
final class Planted {
    private static final Object STOCK = new Object();
    private static final ReentrantLock LEDGER = new ReentrantLock();
    private static final Semaphore PRINTERS = new Semaphore(1, true);

    private Planted() {}

    static void regexInARequest() throws Exception {
        Stage.serve(() -> Stage.sink += normalise());
    }

    private static int normalise() {
        int length = 0;
        for (int i = 0; i < 60_000; i++) {
            length += "Hello  World".replaceAll("\\s+|[A-Z]", "_").length(); // regexInARequest: cpu-hot-spot
        }
        return length;
    }

    static void listSearchInAWorker() {
        List<Integer> known = new ArrayList<>(IntStream.range(0, 20_000).boxed().toList());
        Stage.repeat("importer", 1, () -> Stage.sink += countKnown(known));
    }

    private static int countKnown(List<Integer> known) {
        int found = 0;
        for (int id = 10_000; id < 11_000; id++) {
            found += known.contains(id) ? 1 : 0; // listSearchInAWorker: cpu-hot-spot
        }
        return found;
    }

    static void monitorInARequest() throws Exception {
        Stage.serve(Planted::reserve);
    }

    private static void reserve() throws InterruptedException {
        synchronized (STOCK) { // monitorInARequest: lock-contention
            Thread.sleep(30); // monitorInARequest: holder
        }
    }

    static void lockInWorkers() {
        Stage.repeat("booker", 4, Planted::book);
    }

    private static void book() throws InterruptedException {
        LEDGER.lock(); // lockInWorkers: lock-contention
        try {
            Thread.sleep(20); // lockInWorkers: holder
        } finally {
            LEDGER.unlock();
        }
    }

    static void connectionHeldOverARemoteCall() throws Exception {
        DataSource pool = Stage.database(1);
        HttpClient client = Stage.client();
        Stage.serve(() -> {
            try (Connection connection = pool.getConnection()) { // connectionHeldOverARemoteCall: pool-exhausted
                client.send(request("/tax", 60), text()); // connectionHeldOverARemoteCall: holder
                connection.commit();
            }
        });
    }

    static void tooFewPermits() throws Exception {
        Stage.serve(Planted::print);
    }

    private static void print() throws InterruptedException {
        PRINTERS.acquire(); // tooFewPermits: pool-exhausted
        try {
            Thread.sleep(30); // tooFewPermits: holder
        } finally {
            PRINTERS.release();
        }
    }

    static void sleepInARequest() throws Exception {
        Stage.serve(() -> Thread.sleep(80)); // sleepInARequest: sleep
    }

    static void sleepInAWorkersStep() {
        Stage.repeat("mailer", 1, Planted::deliver);
    }

    private static void deliver() throws InterruptedException {
        Thread.sleep(50); // sleepInAWorkersStep: sleep
    }

    static void unbufferedWrites() throws Exception {
        Path file = Files.createFile(Path.of("audit.log"));
        Stage.serve(() -> {
            try (RandomAccessFile audit = new RandomAccessFile(file.toFile(), "rw")) {
                for (int i = 0; i < 40_000; i++) {
                    audit.write(i); // unbufferedWrites: file-io
                }
            }
        });
    }

    static void slowQuery() throws Exception {
        DataSource pool = Stage.database(8);
        Stage.serve(() -> {
            try (Connection connection = pool.getConnection();
                    Statement statement = connection.createStatement()) {
                statement.execute("select nap(120)"); // slowQuery: slow-query
            }
        });
    }

    static void tooManyRows() throws Exception {
        DataSource pool = Stage.database(8);
        Stage.serve(() -> {
            try (Connection connection = pool.getConnection();
                    Statement all = connection.createStatement()) {
                ResultSet rows = all.executeQuery("select x from system_range(1, 50000)"); // tooManyRows: too-many-rows
                while (rows.next()) {
                    Stage.sink += rows.getLong(1);
                }
            }
        });
    }

    static void queryForEachItem() throws Exception {
        DataSource pool = Stage.database(8);
        Stage.serve(() -> {
            try (Connection connection = pool.getConnection();
                    Statement item = connection.createStatement()) {
                for (int id = 0; id < 25; id++) {
                    item.execute("select name from item where id = " + id); // queryForEachItem: repeated-child
                }
            }
        });
    }

    static void interleavedQueries() throws Exception {
        DataSource pool = Stage.database(8);
        Stage.serve(() -> {
            try (Connection connection = pool.getConnection();
                    Statement item = connection.createStatement()) {
                for (int id = 0; id < 25; id++) {
                    item.execute("select name from item where id = " + id); // interleavedQueries: repeated-child
                    item.execute("select count(*) from log where id = " + id); // interleavedQueries: repeated-child
                }
            }
        });
    }

    static void singleInsertsOutsideAnySpan() throws Exception {
        DataSource pool = Stage.database(1);
        Stage.repeat("loader", 1, () -> {
            try (Connection connection = pool.getConnection();
                    PreparedStatement insert = connection.prepareStatement("insert into log values (?)")) {
                for (int id = 0; id < 300; id++) {
                    insert.setInt(1, id);
                    insert.executeUpdate(); // singleInsertsOutsideAnySpan: repeated-child
                }
            }
            Thread.sleep(300);
        });
    }

    static void remoteCallsInTurn() throws Exception {
        HttpClient client = Stage.client();
        Stage.serve(() -> {
            client.send(request("/prices", 70), text()); // remoteCallsInTurn: sequential-calls
            client.send(request("/stock", 70), text());
            client.send(request("/reviews", 70), text());
        });
    }

    static void slowRemoteCall() throws Exception {
        HttpClient client = Stage.client();
        Stage.serve(() -> client.send(request("/tax", 150), text())); // slowRemoteCall: slow-call
    }

    static void slowAnswerOnASocket() throws Exception {
        Stage.serve(() -> {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), Stage.servicePort())) {
                socket.getOutputStream().write("GET /?90 HTTP/1.0\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
                Stage.sink += socket.getInputStream().read(); // slowAnswerOnASocket: slow-call
            }
        });
    }

    static void garbageThatSurvives() {
        long[][] cache = new long[300_000][];
        Stage.repeat("indexer", 1, () -> refill(cache));
    }

    private static void refill(long[][] cache) {
        for (int i = 0; i < cache.length; i++) cache[i] = new long[16]; // garbageThatSurvives: gc-pressure
    }

    static void locksInTwoOrders() {
        CyclicBarrier bothHoldOne = new CyclicBarrier(2);
        Object accounts = new Object();
        Stage.start("left", () -> transfer(STOCK, accounts, bothHoldOne));
        Stage.start("right", () -> transfer(accounts, STOCK, bothHoldOne));
    }

    private static void transfer(Object from, Object to, CyclicBarrier bothHoldOne) throws Exception {
        synchronized (from) {
            bothHoldOne.await();
            synchronized (to) { // locksInTwoOrders: deadlock
                Stage.sink = to.hashCode();
            }
        }
    }

    static void answerThatNeverComes() throws Exception {
        CountDownLatch answer = new CountDownLatch(1);
        Stage.serve(() -> answer.await()); // answerThatNeverComes: stuck-request
    }

    static void waitForAnotherTask() throws Exception {
        ExecutorService renderers = Executors.newCachedThreadPool();
        Stage.serve(() -> {
            CountDownLatch never = new CountDownLatch(1);
            var page = renderers.submit(() -> never.await(250, TimeUnit.MILLISECONDS));
            page.get(); // waitForAnotherTask: slow-route
        });
    }

    static void failureInARequest() throws Exception {
        Stage.serve(() -> {
            throw new IllegalStateException("No price list"); // failureInARequest: error-rate
        });
    }

    static void sleepOnVirtualThreads() throws Exception {
        Stage.serve(virtualThreads(), () -> Thread.sleep(80)); // sleepOnVirtualThreads: sleep
    }

    static void workOutsideSpansOnVirtualThreads() throws Exception {
        List<Integer> known = new ArrayList<>(IntStream.range(0, 20_000).boxed().toList());
        virtualThreads().execute(() -> {
            while (Stage.sink != Long.MIN_VALUE) {
                Stage.sink = known.indexOf(19_999); // workOutsideSpansOnVirtualThreads: cpu-hot-spot
            }
        });
    }

    private static Executor virtualThreads() throws ReflectiveOperationException {
        return (Executor)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    }
}

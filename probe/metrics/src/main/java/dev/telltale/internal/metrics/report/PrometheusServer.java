package dev.telltale.internal.metrics.report;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.telltale.internal.metrics.background.Workers;
import dev.telltale.internal.value.Throwables;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Serves {@code /metrics} with the JDK's own HTTP server, on daemon threads. */
public final class PrometheusServer implements ReporterJob {
    public static final Duration REQUEST_DEADLINE = Duration.ofSeconds(10);
    private static final int THREADS = 4;
    private static final int WAITING = 32;

    private final ReporterEntry entry;
    private final Duration deadline;
    private final HttpServer server;
    private final String address;
    private final ThreadPoolExecutor pool = new ThreadPoolExecutor(
            THREADS,
            THREADS,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(WAITING),
            task -> Workers.daemon("prometheus", task));
    private final ScheduledThreadPoolExecutor timer =
            new ScheduledThreadPoolExecutor(1, task -> Workers.daemon("prometheus-timer", task));

    /** @throws IllegalStateException if the address cannot be bound */
    public PrometheusServer(InetSocketAddress wanted, Duration deadline, ReporterEntry entry) {
        this.entry = entry;
        this.deadline = deadline;
        String host =
                wanted.getHostString().contains(":") ? "[" + wanted.getHostString() + "]" : wanted.getHostString();
        pool.allowCoreThreadTimeOut(true);
        timer.setRemoveOnCancelPolicy(true);
        // The server's threads are daemons only if the thread that makes them is one.
        CompletableFuture<HttpServer> started = new CompletableFuture<>();
        Workers.daemon("prometheus", () -> start(wanted, started)).start();
        Throwable failure = started.handle((bound, thrown) -> thrown).join();
        if (failure != null) {
            throw new IllegalStateException(
                    "Cannot serve metrics on " + host + ":" + wanted.getPort() + ": " + Throwables.message(failure)
                            + ". Choose another port or host; port 0 takes any free one.",
                    failure);
        }
        server = started.join();
        address = "http://" + host + ":" + server.getAddress().getPort() + "/metrics";
    }

    @Override
    public String address() {
        return address;
    }

    @Override
    public void close() {
        server.stop(0);
        pool.shutdownNow();
        timer.shutdownNow();
    }

    private void start(InetSocketAddress wanted, CompletableFuture<HttpServer> started) {
        try {
            HttpServer bound = HttpServer.create(wanted, 0);
            bound.createContext("/", this::answer);
            bound.setExecutor(exchange -> {
                // This runs on the server's own thread, which never clears an interrupt and would spin on it.
                Thread.interrupted();
                pool.execute(() -> runWithDeadline(exchange));
            });
            bound.start();
            started.complete(bound);
        } catch (Throwable e) {
            started.completeExceptionally(e);
        }
    }

    /**
     * The server's own time limits are system properties, which belong to the program. So a timer interrupts the
     * exchange, which closes its connection.
     */
    private void runWithDeadline(Runnable exchange) {
        Future<?> alarm = timer.schedule(Thread.currentThread()::interrupt, deadline.toNanos(), TimeUnit.NANOSECONDS);
        try {
            exchange.run();
        } finally {
            alarm.cancel(false);
        }
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String method = exchange.getRequestMethod();
            exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
            exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
            if (method.equals("HEAD")) {
                exchange.sendResponseHeaders(isForMetrics(exchange) ? 200 : 404, -1);
            } else if (!isForMetrics(exchange)) {
                refuse(exchange, 404, "The metrics are at /metrics");
            } else if (!method.equals("GET")) {
                exchange.getResponseHeaders().set("Allow", "GET, HEAD");
                refuse(exchange, 405, "Use GET");
            } else if (entry.isPaused()) {
                refuse(exchange, 503, "A console detached this endpoint. To put it back: attach " + entry.id());
            } else {
                exchange.sendResponseHeaders(200, 0);
                Writer body =
                        new BufferedWriter(new OutputStreamWriter(exchange.getResponseBody(), StandardCharsets.UTF_8));
                PrometheusText.writeAll(body);
                body.flush();
                entry.report().emit();
            }
        }
    }

    private static boolean isForMetrics(HttpExchange exchange) {
        return "/metrics".equals(exchange.getRequestURI().getPath());
    }

    private static void refuse(HttpExchange exchange, int status, String why) throws IOException {
        byte[] body = (why + "\n").getBytes(StandardCharsets.UTF_8);
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
    }
}

package dev.telltale.internal.client.otlp;

import com.sun.net.httpserver.HttpServer;
import dev.telltale.internal.client.encoding.FrameOutput;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.ProbeConnection;
import io.opentelemetry.proto.logs.v1.LogsData;
import io.opentelemetry.proto.trace.v1.TracesData;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * A receiver of OTLP/HTTP on the loopback address. A console may open one port several times, as for a model and a recording, so
 * all subscriptions to a port share one collector, which listens for as long as it has any. It is thread-safe.
 */
public final class OtlpCollector {
    private static final Map<Integer, OtlpCollector> LISTENING = new HashMap<>();
    private static final long RELEASE_MILLIS = 200;
    private static final int THREADS = 4;
    private static final int MAX_REFUSALS = 20;

    /** The clock stays this far behind, so that traces that are still to come count in the second in which they ended. */
    private static final long CLOCK_LAG_NANOS = 2 * TraceBuffer.WHOLE_WAIT_NANOS;

    /** A model finishes a trace a quarter of a second after its end. */
    private static final long FINISH_NANOS = 300_000_000;

    private final TraceBuffer buffer = new TraceBuffer(TraceBuffer.heapShare(), System::nanoTime);
    private final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();
    private final List<String> refusals = new CopyOnWriteArrayList<>();
    private final List<HttpServer> servers = new ArrayList<>();
    private final ExecutorService workers =
            Executors.newFixedThreadPool(THREADS, task -> ProbeConnection.daemon("telltale-otlp", task));
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(task -> ProbeConnection.daemon("telltale-otlp-traces", task));
    private final int port;

    /**
     * What has arrived so far.
     *
     * @param invalid spans and logs that were left out for want of a valid id or time
     * @param refusals a sentence for the user about each reason for which requests were refused
     */
    public record Totals(long spans, long logs, long invalid, List<String> refusals) {}

    private OtlpCollector(int wantedPort) throws ClientException {
        buffer.markLive();
        try {
            listen("127.0.0.1", wantedPort);
        } catch (IOException e) {
            throw new ClientException(
                    "Port " + wantedPort + " cannot be opened (" + e.getMessage()
                            + "). Stop the collector that has it, or choose" + " another port, as in \"collect --port "
                            + (wantedPort == 4319 ? 4320 : 4319) + "\".",
                    e);
        }
        port = servers.get(0).getAddress().getPort();
        try {
            // For Node and others, "localhost" may mean this address.
            listen("::1", port);
        } catch (IOException noIpv6) {
            // The IPv4 address is enough.
        }
    }

    /**
     * Passes all that arrives from now on to an output.
     *
     * @param port 0 for any free one
     */
    public static Subscription subscribe(int port, FrameOutput output) throws ClientException {
        synchronized (LISTENING) {
            OtlpCollector known = LISTENING.get(port);
            OtlpCollector collector = known == null ? new OtlpCollector(port) : known;
            Subscription subscription = collector.new Subscription(output);
            collector.subscriptions.add(subscription);
            if (known == null) {
                LISTENING.put(collector.port, collector);
                collector.start();
            }
            return subscription;
        }
    }

    private void listen(String address, int wantedPort) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getByName(address), wantedPort), 0);
        server.setExecutor(workers);
        server.createContext("/", new OtlpHttpHandler(new Intake(), this::noteRefusal));
        servers.add(server);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own failures.
    private void start() {
        servers.forEach(HttpServer::start);
        timer.scheduleWithFixedDelay(
                () -> release(buffer::takeDue), RELEASE_MILLIS, RELEASE_MILLIS, TimeUnit.MILLISECONDS);
    }

    private synchronized void noteRefusal(String cause) {
        String reason = "A request was refused. " + cause.replace('`', '\'');
        if (refusals.size() < MAX_REFUSALS && !refusals.contains(reason)) {
            refusals.add(reason);
        }
    }

    /** One batch is written at a time. The buffer has a lock of its own, so that senders do not wait for a slow output. */
    private synchronized void release(Supplier<List<PendingTrace>> which) {
        List<PendingTrace> taken;
        synchronized (buffer) {
            taken = which.get();
        }
        List<PlacedTrace> traces = TraceEncoder.inOrder(taken);
        subscriptions.forEach(subscription -> subscription.write(traces));
    }

    /** Puts requests into the buffer. When that is full, the sender waits until there is room. */
    private final class Intake implements OtlpJsonParser.Receiver {
        @Override
        public void traces(TracesData part) {
            add(() -> buffer.add(part));
        }

        @Override
        public void logs(LogsData part) {
            add(() -> buffer.add(part));
        }

        private void add(Runnable addition) {
            boolean full;
            synchronized (buffer) {
                addition.run();
                full = buffer.isFull();
            }
            if (full) {
                release(buffer::takeOverflow);
            }
        }
    }

    /** A step that writes to an output. */
    private interface Writing {
        void run() throws IOException;
    }

    /** One output's share of a collector. */
    public final class Subscription implements AutoCloseable {
        private final TraceEncoder encoder;
        private volatile String failure = "";

        private Subscription(FrameOutput output) {
            this.encoder = new TraceEncoder(output);
        }

        public int port() {
            return port;
        }

        /** Why the output gets nothing more; empty if it does. */
        public String failure() {
            return failure;
        }

        public Totals totals() {
            synchronized (buffer) {
                return new Totals(buffer.spanCount, buffer.logCount, buffer.invalidCount, List.copyOf(refusals));
            }
        }

        /** Passes on the traces that are still waiting for more spans, to every subscription. */
        public void flush() {
            release(buffer::takeAll);
        }

        /** Ends the output's streams. The last subscription first gets what is still waiting, and closes the port. */
        @Override
        public void close() {
            synchronized (LISTENING) {
                if (subscriptions.equals(List.of(this))) {
                    LISTENING.remove(port);
                    servers.forEach(server -> server.stop(0));
                    timer.shutdown();
                    workers.shutdown();
                    flush();
                }
                synchronized (OtlpCollector.this) {
                    if (subscriptions.remove(this)) {
                        attempt(encoder::finish);
                    }
                }
            }
        }

        private void write(List<PlacedTrace> traces) {
            attempt(() -> {
                encoder.write(traces);
                long now = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
                encoder.tick(Math.max(encoder.lastEndNanos() + FINISH_NANOS, now - CLOCK_LAG_NANOS));
            });
        }

        private void attempt(Writing writing) {
            try {
                if (failure.isEmpty()) {
                    writing.run();
                }
            } catch (IOException | RuntimeException e) {
                failure = "Collecting stopped (" + e + "). Start it again.";
            }
        }
    }
}

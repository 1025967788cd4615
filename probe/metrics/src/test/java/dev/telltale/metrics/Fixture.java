package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Event;
import dev.telltale.Handler;
import dev.telltale.Telltale;
import dev.telltale.internal.metrics.store.MetricRegistry;
import dev.telltale.internal.testing.Child;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;

/** Leaves no metric, handler or thread behind for the next test. */
abstract class Fixture {
    static final Duration NEVER = Duration.ofHours(1);
    static final Duration SOON = Duration.ofMillis(10);
    static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    @AfterEach
    final void cleanUp() throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
        MetricRegistry.snapshots()
                .toList()
                .forEach(metric -> Metrics.remove(metric.definition().name()));
        Telltale.handlers("").forEach(handler -> Telltale.detach(handler.id()));
    }

    <T extends AutoCloseable> T closing(T resource) {
        opened.push(resource);
        return resource;
    }

    <T extends Handler & AutoCloseable> T attached(String pattern, T handler) {
        Telltale.attach("handler" + opened.size(), pattern, closing(handler));
        return handler;
    }

    static List<Event> capture(String pattern) {
        List<Event> events = new CopyOnWriteArrayList<>();
        Telltale.attach("capture " + pattern, pattern, events::add);
        return events;
    }

    static void emit(String event, Number n) {
        emit(event, n, Map.of());
    }

    static void emit(String event, Number n, Map<String, ?> metadata) {
        Telltale.execute(event, Map.of("n", n), metadata);
    }

    static List<Reading> series(String name) {
        return Metrics.read().stream()
                .filter(reading -> reading.name().equals(name))
                .toList();
    }

    static Reading only(String name) {
        List<Reading> all = series(name);
        assertThat(all).hasSize(1);
        return all.get(0);
    }

    static ConditionFactory await() {
        return Awaitility.await()
                .atMost(Child.PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(SOON);
    }

    /** A port that this test bound and has let go. */
    static int freedPort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, LOOPBACK)) {
            return socket.getLocalPort();
        }
    }
}

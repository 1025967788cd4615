package dev.telltale.metrics;

import dev.telltale.internal.metrics.report.PrometheusServer;
import dev.telltale.internal.metrics.report.PrometheusText;
import dev.telltale.internal.metrics.report.ReporterEntry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;

/**
 * Serves every metric at {@code /metrics} for Prometheus to scrape. Its threads are daemons, and it is listed as the
 * handler {@code prometheus}. It needs the JDK module {@code jdk.httpserver}.
 *
 * <pre>{@code
 * Prometheus endpoint = Prometheus.serve(9464);
 * }</pre>
 */
public final class Prometheus implements AutoCloseable {
    private final ReporterEntry entry;

    private Prometheus(ReporterEntry entry) {
        this.entry = entry;
    }

    /**
     * Serves on 127.0.0.1 only. Port 0 takes any free port.
     *
     * @throws IllegalStateException if the port cannot be bound
     */
    public static Prometheus serve(int port) {
        return serve(new InetSocketAddress("127.0.0.1", port));
    }

    /** As {@link #serve(int)}, on any address. There is no password: whoever reaches it can read the metrics. */
    public static Prometheus serve(InetSocketAddress address) {
        return new Prometheus(ReporterEntry.start(
                "prometheus", entry -> new PrometheusServer(address, PrometheusServer.REQUEST_DEADLINE, entry)));
    }

    /** The page, for a server of your own to send as {@code text/plain; version=0.0.4; charset=utf-8}. */
    public static String scrape() {
        StringBuilder page = new StringBuilder();
        try {
            PrometheusText.writeAll(page);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return page.toString();
    }

    /** The address of the page. */
    public URI uri() {
        return URI.create(entry.address());
    }

    /** Frees the port. The metrics stay. */
    @Override
    public void close() {
        entry.close();
    }
}

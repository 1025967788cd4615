package dev.telltale.opentelemetry;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;

/** An OTLP/HTTP endpoint on loopback, which decodes requests with the protocol's own generated classes. */
final class Receiver implements AutoCloseable {
    final Map<String, Span> spans = new ConcurrentHashMap<>();

    private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);

    /** @param status gives the status of each answer, and may hold it back */
    Receiver(Callable<Integer> status) throws IOException {
        server.createContext("/v1/traces", exchange -> receive(exchange, status));
        server.start();
    }

    String endpoint() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/v1/traces";
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void receive(HttpExchange exchange, Callable<Integer> status) throws IOException {
        try (exchange) {
            ExportTraceServiceRequest.parseFrom(exchange.getRequestBody()).getResourceSpansList().stream()
                    .flatMap(resource -> resource.getScopeSpansList().stream())
                    .flatMap(scope -> scope.getSpansList().stream())
                    .forEach(span -> spans.put(span.getName(), span));
            exchange.sendResponseHeaders(status.call(), -1);
        } catch (Exception e) {
            throw new IOException(e);
        }
    }
}

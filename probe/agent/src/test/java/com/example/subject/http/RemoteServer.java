package com.example.subject.http;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;

/** What the clients under test talk to. A path is {@code /CLIENT/ACTION}. */
public final class RemoteServer implements Callable<Integer> {
    @Override
    public Integer call() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 200);
        server.setExecutor(Executors.newCachedThreadPool());
        server.createContext("/", exchange -> {
            exchange.getRequestBody().readAllBytes();
            answer(exchange, exchange.getRequestURI().getPath().split("[/;]", -1)[2]);
            exchange.close();
        });
        server.start();
        return server.getAddress().getPort();
    }

    private static void answer(HttpExchange exchange, String action) throws IOException {
        OutputStream body = exchange.getResponseBody();
        switch (action) {
            case "404", "500" -> send(exchange, Integer.parseInt(action), "sorry");
            case "empty" -> exchange.sendResponseHeaders(204, -1);
            case "moved" -> {
                exchange.getResponseHeaders().set("Location", "/any/echo/elsewhere");
                exchange.sendResponseHeaders(302, -1);
            }
            case "drip", "events" -> {
                exchange.getResponseHeaders()
                        .set("Content-Type", action.equals("drip") ? "text/plain" : "text/event-stream");
                exchange.sendResponseHeaders(200, 0);
                for (int i = 0; i < 3; i++) {
                    body.write('a' + i);
                    body.flush();
                    Routes.pause();
                }
            }
            case "cut" -> {
                exchange.sendResponseHeaders(200, 0);
                body.write('a');
                body.flush();
                Routes.pause();
                // The server then drops the connection in the middle of the body.
                throw new IOException("cut");
            }
            case "relay" -> send(exchange, 200, relay(exchange));
            default ->
                send(
                        exchange,
                        200,
                        exchange.getRequestHeaders().get("traceparent") + " "
                                + exchange.getRequestHeaders().get("tracestate"));
        }
    }

    /** Sends a request with the client that the path names, inside the request that is being served. */
    private static String relay(HttpExchange exchange) throws IOException {
        try {
            return (String) Class.forName("com.example.subject.HttpLab", true, ClassLoader.getSystemClassLoader())
                    .getMethod("askOne", String.class, String.class)
                    .invoke(
                            null,
                            exchange.getRequestURI().getPath().split("/", -1)[1],
                            exchange.getRequestURI().getQuery());
        } catch (ReflectiveOperationException e) {
            throw new IOException(e);
        }
    }

    private static void send(HttpExchange exchange, int status, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        exchange.sendResponseHeaders(status, bytes.length);
        exchange.getResponseBody().write(bytes);
    }
}

package com.example.subject;

import com.sun.net.httpserver.HttpServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.WebSocket;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The JDK's server, which answers with the request's {@code traceparent}, and its two clients. */
public final class Web {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Map<String, Integer> STATUSES = Map.of("/gone", 404, "/broken", 500);
    private static final int PORT = serve();

    private Web() {}

    public static String send(String path) throws Exception {
        return CLIENT.send(HttpRequest.newBuilder(uri(path)).build(), BodyHandlers.ofString())
                .body();
    }

    public static String sendAsync(String path) {
        return CLIENT.sendAsync(HttpRequest.newBuilder(uri(path)).build(), BodyHandlers.ofString())
                .join()
                .body();
    }

    public static String post(String path) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) uri(path).toURL().openConnection();
        connection.setDoOutput(true);
        connection.getOutputStream().close();
        return connection.getResponseCode() + " " + connection.getHeaderField("Content-Length");
    }

    public static void postUnread(String path) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) uri(path).toURL().openConnection();
        connection.setDoOutput(true);
        connection.setFixedLengthStreamingMode(1);
        try (OutputStream body = connection.getOutputStream()) {
            body.write(1);
        }
        connection.disconnect();
    }

    /** Opens a WebSocket to a server that does only the handshake. */
    public static String webSocket() throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            CompletableFuture<WebSocket> opening = CLIENT.newWebSocketBuilder()
                    .buildAsync(URI.create("ws://127.0.0.1:" + server.getLocalPort()), new WebSocket.Listener() {});
            try (Socket peer = server.accept()) {
                String key = new BufferedReader(new InputStreamReader(peer.getInputStream(), StandardCharsets.UTF_8))
                        .lines()
                        .filter(line -> line.startsWith("Sec-WebSocket-Key: "))
                        .findFirst()
                        .orElseThrow()
                        .replace("Sec-WebSocket-Key: ", "");
                byte[] digest = MessageDigest.getInstance("SHA-1")
                        .digest((key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11").getBytes(StandardCharsets.UTF_8));
                String reply = "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                        + "Sec-WebSocket-Accept: " + Base64.getEncoder().encodeToString(digest) + "\r\n\r\n";
                peer.getOutputStream().write(reply.getBytes(StandardCharsets.UTF_8));
                opening.get().abort();
                return "open";
            }
        }
    }

    private static URI uri(String path) {
        return URI.create("http://127.0.0.1:" + PORT + path);
    }

    private static int serve() {
        try {
            HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
            server.createContext("/", exchange -> {
                byte[] body = String.valueOf(exchange.getRequestHeaders().getFirst("traceparent"))
                        .getBytes(StandardCharsets.UTF_8);
                exchange.sendResponseHeaders(
                        STATUSES.getOrDefault(exchange.getRequestURI().getPath(), 200), body.length);
                exchange.getResponseBody().write(body);
                exchange.close();
            });
            server.start();
            return server.getAddress().getPort();
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
    }
}

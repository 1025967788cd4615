package com.example.subject.http;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** {@link Routes} on the JDK's server. */
public final class JdkServer implements Callable<Integer> {
    @Override
    public Integer call() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        ExecutorService pool = Executors.newCachedThreadPool();
        server.setExecutor(task -> pool.execute(() -> runTask(task)));
        server.createContext("/", exchange -> {
            Routes.answer(exchange.getRequestURI().getPath(), (status, type) -> {
                exchange.getResponseHeaders().set("Content-Type", type);
                exchange.sendResponseHeaders(status, 0);
                return exchange.getResponseBody();
            });
            exchange.close();
        });
        server.start();
        return server.getAddress().getPort();
    }

    /** Once traced, it is a span that is open on the thread when a request starts. */
    static void runTask(Runnable task) {
        task.run();
    }
}

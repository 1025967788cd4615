package com.example.causes;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/**
 * Runs one program of {@link Planted} or {@link Healthy}, and has what they share. Its arguments are the class and the
 * method, and the port of a slow service. A program that serves requests prints its own port.
 */
public final class Stage {
    private static volatile int servicePort;

    static volatile long sink;

    private Stage() {}

    /** Work that may throw. */
    interface Task {
        void run() throws Exception;
    }

    /** Answers one request. */
    interface Route {
        void answer(HttpExchange exchange) throws Exception;
    }

    public static void main(String[] arguments) throws Exception {
        servicePort = Integer.parseInt(arguments[2]);
        Class.forName(arguments[0]).getDeclaredMethod(arguments[1]).invoke(null);
        System.out.println("ready");
        System.in.read();
        System.exit(0);
    }

    static void serve(Task work) throws IOException {
        serve(Executors.newCachedThreadPool(), work);
    }

    static void serve(Executor executor, Task work) throws IOException {
        serveExchange(executor, exchange -> {
            work.run();
            exchange.sendResponseHeaders(204, -1);
        });
    }

    static void serveExchange(Executor executor, Route route) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                try {
                    route.answer(exchange);
                } catch (RuntimeException e) {
                    throw e;
                } catch (Exception e) {
                    throw new IOException(e);
                }
            }
        });
        server.setExecutor(executor);
        server.start();
        System.out.println("port " + server.getAddress().getPort());
    }

    static void repeat(String name, int threads, Task work) {
        for (int i = 0; i < threads; i++) {
            start(name + "-" + i, () -> {
                while (true) {
                    work.run();
                }
            });
        }
    }

    static void start(String name, Task work) {
        new Thread(
                        () -> {
                            try {
                                work.run();
                            } catch (Exception e) {
                                throw new IllegalStateException(e);
                            }
                        },
                        name)
                .start();
    }

    static HikariDataSource database(int connections) throws SQLException {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl("jdbc:h2:mem:causes");
        pool.setMaximumPoolSize(connections);
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("create table item(id int primary key, name varchar(20))");
            statement.execute("create table log(id int)");
            statement.execute("create alias nap for 'java.lang.Thread.sleep(long)'");
        }
        return pool;
    }

    static int servicePort() {
        return servicePort;
    }

    /** The service takes as many milliseconds as the query says. */
    static HttpRequest request(String path, int millis) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + servicePort + path + "?" + millis))
                .build();
    }

    static HttpClient client() {
        return HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    }

    static HttpResponse.BodyHandler<String> text() {
        return HttpResponse.BodyHandlers.ofString();
    }
}

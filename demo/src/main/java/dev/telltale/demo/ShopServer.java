package dev.telltale.demo;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** The shop's pages, on a loopback port that the system picks. */
final class ShopServer {
    private static final int THREADS = 64;

    private final HttpServer server;

    private interface Page {
        String render(int customer) throws SQLException, CardDeclinedException, InterruptedException;
    }

    ShopServer(Database database) throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 128);
        server.setExecutor(pool("http"));
        Catalog catalog = new Catalog(database);
        Orders orders = new Orders(database);
        Checkout checkout = new Checkout(database, catalog, Telltale.propagating(pool("worker")));
        serve("products", "Lists a category's products", customer -> catalog.page(customer % Database.CATEGORIES));
        serve("orders", "Shows a customer's order history", orders::history);
        serve("checkout", "Pays for a cart and places the order", checkout::place);
        Recommendations recommendations = new Recommendations();
        serve("recommendations", "Suggests products that go together", customer -> recommendations.page());
        serve("invoice", "Prints an invoice", new Invoices()::print);
        serve("report", "Sums up the sales to a customer", new Reports()::sales);
        server.start();
    }

    URI address() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/");
    }

    private void serve(String name, String description, Page page) {
        SpanType request = Telltale.span("shop.http." + name)
                .describe(description)
                .describeMetadata("path", "The request's path")
                .describeMetadata("customer", "Who is asking")
                .describeMetadata("status", "The HTTP status of the response")
                .describeMeasurement("bytes", "The size of the response");
        server.createContext("/" + name, exchange -> {
            try (exchange) {
                handle(exchange, request, page);
            }
        });
    }

    private static void handle(HttpExchange exchange, SpanType request, Page page) throws IOException {
        int customer = ThreadLocalRandom.current().nextInt(Database.CUSTOMERS);
        try {
            request.traceparent(exchange.getRequestHeaders().getFirst("traceparent"))
                    .with("path", exchange.getRequestURI().getPath())
                    .with("customer", customer)
                    .run(span -> {
                        int bytes = respond(exchange, 200, page.render(customer));
                        span.with("status", 200).measure("bytes", bytes);
                    });
        } catch (CardDeclinedException declined) {
            respond(exchange, 402, "The card was declined.\n");
        } catch (Exception e) {
            respond(exchange, 500, "Something went wrong.\n");
        }
    }

    private static int respond(HttpExchange exchange, int status, String text) throws IOException {
        byte[] body = text.getBytes(StandardCharsets.UTF_8);
        exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
        return body.length;
    }

    private static ExecutorService pool(String name) {
        AtomicInteger count = new AtomicInteger();
        return Executors.newFixedThreadPool(THREADS, task -> new Thread(task, name + "-" + count.incrementAndGet()));
    }
}

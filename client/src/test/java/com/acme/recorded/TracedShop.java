package com.acme.recorded;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.logging.Logger;

/** Serves one request with an N+1 and a log record, and calls the port that is its argument, if there is one. */
public final class TracedShop {
    public static final int QUERIES = 25;

    private TracedShop() {}

    public static void main(String[] arguments) throws Exception {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/orders", exchange -> {
            try (exchange) {
                query();
                Logger.getLogger("shop").warning("Stock is low");
                if (arguments.length > 0) {
                    get(Integer.parseInt(arguments[0]), "/prices/7");
                }
                exchange.sendResponseHeaders(200, -1);
            } catch (SQLException e) {
                throw new IOException(e);
            }
        });
        server.start();
        get(server.getAddress().getPort(), "/orders");
        server.stop(1);
    }

    private static void query() throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:");
                PreparedStatement statement =
                        connection.prepareStatement("select x from system_range(1, 99) where x = ?")) {
            for (int i = 0; i < QUERIES; i++) {
                statement.setInt(1, i);
                statement.executeQuery().close();
            }
        }
    }

    private static void get(int port, String path) throws IOException {
        HttpURLConnection connection = (HttpURLConnection)
                URI.create("http://127.0.0.1:" + port + path).toURL().openConnection();
        System.out.println(path + " " + connection.getResponseCode());
    }
}

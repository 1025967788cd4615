package com.example.subject.http;

import io.undertow.Undertow;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.handlers.BlockingHandler;
import io.undertow.util.Headers;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.Callable;

/** {@link Routes} as a blocking handler of Undertow. Paths under {@code /later} reach it after a pause. */
public final class UndertowServer implements Callable<Integer> {
    @Override
    public Integer call() {
        HttpHandler blocking = new BlockingHandler(UndertowServer::answer);
        Undertow server = Undertow.builder()
                .addHttpListener(0, "127.0.0.1")
                .setIoThreads(1)
                .setHandler(exchange -> {
                    if (exchange.getRequestPath().startsWith("/later/")) {
                        exchange.dispatch(Routes::later, blocking);
                    } else if (exchange.getRequestPath().equals("/task")) {
                        exchange.dispatch(() -> exchange.getResponseSender().send("" + Routes.work()));
                    } else {
                        blocking.handleRequest(exchange);
                    }
                })
                .setWorkerThreads(8)
                .build();
        server.start();
        return ((InetSocketAddress) server.getListenerInfo().get(0).getAddress()).getPort();
    }

    private static void answer(HttpServerExchange exchange) throws IOException {
        Routes.answer(exchange.getRequestPath().replace("/later", ""), (status, type) -> {
            exchange.setStatusCode(status).getResponseHeaders().put(Headers.CONTENT_TYPE, type);
            return exchange.getOutputStream();
        });
    }
}

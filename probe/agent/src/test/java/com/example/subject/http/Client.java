package com.example.subject.http;

import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.UnaryOperator;

/** A client under test. It takes {@code USE=ADDRESS}, where the use says what the program does with the response. */
abstract class Client implements UnaryOperator<String> {
    record Reply(int status, InputStream body) {}

    /** Every library calls it while it sends, so once traced it shows which span is current then. */
    static final class Direct extends ProxySelector {
        @Override
        public List<Proxy> select(URI address) {
            return List.of(Proxy.NO_PROXY);
        }

        @Override
        public void connectFailed(URI address, SocketAddress proxy, IOException error) {}
    }

    /** Returns when the headers have arrived. A null {@code traceparent} is not sent. */
    abstract Reply open(String address, boolean post, String traceparent) throws Exception;

    @Override
    public final String apply(String request) {
        String use = request.substring(0, request.indexOf('='));
        try {
            Reply reply =
                    open(request.substring(use.length() + 1), use.equals("post"), use.equals("own") ? "mine" : null);
            if (use.equals("leave")) {
                return String.valueOf(reply.status());
            }
            try (InputStream body = reply.body()) {
                byte[] bytes = use.equals("close") ? new byte[] {(byte) body.read()} : body.readAllBytes();
                return reply.status() + " " + new String(bytes, StandardCharsets.UTF_8);
            }
        } catch (Exception e) {
            return "failed";
        }
    }
}

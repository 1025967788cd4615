package com.example.subject.http;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.ProxySelector;
import java.net.URI;

/** {@code HttpURLConnection}. */
public final class UrlConnectionClient extends Client {
    public UrlConnectionClient() {
        ProxySelector.setDefault(new Direct());
    }

    @Override
    Reply open(String address, boolean post, String traceparent) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(address).toURL().openConnection();
        if (traceparent != null) {
            connection.setRequestProperty("traceparent", traceparent);
        }
        if (post) {
            connection.setDoOutput(true);
            connection.connect();
            connection.getOutputStream().write('x');
        }
        int status = connection.getResponseCode();
        return new Reply(status, status < 400 ? connection.getInputStream() : connection.getErrorStream());
    }
}

package com.example.subject.http;

import java.io.ByteArrayInputStream;
import java.util.Objects;
import org.apache.hc.client5.http.async.methods.SimpleHttpRequest;
import org.apache.hc.client5.http.async.methods.SimpleHttpResponse;
import org.apache.hc.client5.http.impl.async.CloseableHttpAsyncClient;
import org.apache.hc.client5.http.impl.async.HttpAsyncClients;
import org.apache.hc.client5.http.impl.routing.SystemDefaultRoutePlanner;

/** The asynchronous client of Apache HttpClient 5, which collects the whole body. */
public final class Apache5AsyncClient extends Client {
    private final CloseableHttpAsyncClient client = HttpAsyncClients.custom()
            .setRoutePlanner(new SystemDefaultRoutePlanner(new Direct()))
            .build();

    public Apache5AsyncClient() {
        client.start();
    }

    @Override
    Reply open(String address, boolean post, String traceparent) throws Exception {
        SimpleHttpRequest request = new SimpleHttpRequest(post ? "POST" : "GET", Apache5Client.withoutUser(address));
        if (traceparent != null) {
            request.addHeader("traceparent", traceparent);
        }
        SimpleHttpResponse response = client.execute(request, null).get();
        return new Reply(
                response.getCode(),
                new ByteArrayInputStream(Objects.requireNonNullElse(response.getBodyBytes(), new byte[0])));
    }
}

package com.example.subject.http;

import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;

/** {@code HttpClient.send}. */
public class JdkClient extends Client {
    final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.ALWAYS)
            .proxy(new Direct())
            .build();

    /** {@code HttpClient.sendAsync}. */
    public static final class Async extends JdkClient {
        @Override
        HttpResponse<InputStream> send(HttpRequest request) {
            return client.sendAsync(request, BodyHandlers.ofInputStream()).join();
        }
    }

    HttpResponse<InputStream> send(HttpRequest request) throws Exception {
        return client.send(request, BodyHandlers.ofInputStream());
    }

    @Override
    final Reply open(String address, boolean post, String traceparent) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address));
        if (post) {
            request.POST(BodyPublishers.ofString("x"));
        }
        if (traceparent != null) {
            request.header("traceparent", traceparent);
        }
        HttpResponse<InputStream> response = send(request.build());
        return new Reply(response.statusCode(), response.body());
    }
}

package com.example.subject.http;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.SystemDefaultRoutePlanner;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;

/** The classic client of Apache HttpClient 5. */
public final class Apache5Client extends Client {
    private final CloseableHttpClient client = HttpClients.custom()
            .setRoutePlanner(new SystemDefaultRoutePlanner(new Direct()))
            .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                    .setMaxConnPerRoute(20)
                    .build())
            .build();

    /** This version refuses an address that has a user. */
    static URI withoutUser(String address) {
        return URI.create(address.replaceFirst("//[^/]*@", "//"));
    }

    @Override
    Reply open(String address, boolean post, String traceparent) throws IOException {
        ClassicHttpRequest request = new BasicClassicHttpRequest(post ? "POST" : "GET", withoutUser(address));
        if (traceparent != null) {
            request.addHeader("traceparent", traceparent);
        }
        ClassicHttpResponse response = client.executeOpen(null, request, null);
        return new Reply(
                response.getCode(),
                response.getEntity() == null
                        ? InputStream.nullInputStream()
                        : response.getEntity().getContent());
    }
}

package com.example.subject.http;

import java.io.IOException;
import java.io.InputStream;
import org.apache.http.HttpResponse;
import org.apache.http.client.methods.RequestBuilder;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.HttpClients;
import org.apache.http.impl.client.LaxRedirectStrategy;
import org.apache.http.impl.conn.SystemDefaultRoutePlanner;

/** Apache HttpClient 4. */
public final class Apache4Client extends Client {
    private final CloseableHttpClient client = HttpClients.custom()
            .setRoutePlanner(new SystemDefaultRoutePlanner(new Direct()))
            .setRedirectStrategy(new LaxRedirectStrategy())
            .setMaxConnPerRoute(20)
            .build();

    @Override
    Reply open(String address, boolean post, String traceparent) throws IOException {
        RequestBuilder request = post ? RequestBuilder.post(address) : RequestBuilder.get(address);
        if (traceparent != null) {
            request.addHeader("traceparent", traceparent);
        }
        HttpResponse response = client.execute(request.build());
        return new Reply(
                response.getStatusLine().getStatusCode(),
                response.getEntity() == null
                        ? InputStream.nullInputStream()
                        : response.getEntity().getContent());
    }
}

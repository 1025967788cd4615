package com.example.subject.http;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;

/** OkHttp's {@code execute}. The same class runs on versions 4 and 5. */
public class OkHttp extends Client {
    private final OkHttpClient client =
            new OkHttpClient.Builder().proxySelector(new Direct()).build();

    /** OkHttp's {@code enqueue}. */
    public static final class Async extends OkHttp {
        @Override
        Response send(Call call) {
            CompletableFuture<Response> reply = new CompletableFuture<>();
            call.enqueue(new Callback() {
                @Override
                public void onResponse(Call same, Response response) {
                    reply.complete(response);
                }

                @Override
                public void onFailure(Call same, IOException error) {
                    reply.completeExceptionally(error);
                }
            });
            return reply.join();
        }
    }

    Response send(Call call) throws IOException {
        return call.execute();
    }

    @Override
    final Reply open(String address, boolean post, String traceparent) throws IOException {
        Request.Builder request = new Request.Builder().url(address);
        if (post) {
            request.post(RequestBody.create(new byte[] {'x'}));
        }
        if (traceparent != null) {
            request.header("traceparent", traceparent);
        }
        Response response = send(client.newCall(request.build()));
        return new Reply(response.code(), response.body().byteStream());
    }
}

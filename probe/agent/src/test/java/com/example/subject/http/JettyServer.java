package com.example.subject.http;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Callable;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;

/** {@link Routes} as a handler of Jetty 12. Paths under {@code /later} reach it on another thread. */
public final class JettyServer extends Handler.Abstract implements Callable<Integer> {
    @Override
    public Integer call() throws Exception {
        Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        server.setHandler(new Handler.Wrapper(this) {
            @Override
            public boolean handle(Request request, Response response, Callback callback) throws Exception {
                if (!request.getHttpURI().getPath().startsWith("/later/")) {
                    return super.handle(request, response, callback);
                }
                Routes.later(() -> {
                    try {
                        JettyServer.this.handle(new Request.Wrapper(request), response, callback);
                    } catch (IOException | RuntimeException e) {
                        callback.failed(e);
                    }
                });
                return true;
            }
        });
        server.start();
        return server.getURI().getPort();
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) throws IOException {
        Routes.answer(request.getHttpURI().getPath().replace("/later", ""), (status, type) -> {
            response.setStatus(status);
            response.getHeaders().put("Content-Type", type);
            return Content.Sink.asOutputStream(response);
        });
        callback.succeeded();
        return true;
    }
}

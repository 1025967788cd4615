package com.example.subject.http;

import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.concurrent.Callable;

/** {@link Routes} on Vert.x Web, in blocking handlers. {@code /later} goes through a timer and {@code executeBlocking}. */
public final class VertxServer implements Callable<Integer> {
    @Override
    public Integer call() {
        Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
        Router router = Router.router(vertx);
        router.route("/*").handler(RoutingContext::next);
        router.get("/never").handler(context -> {});
        router.get("/later/:name")
                .handler(context -> vertx.setTimer(
                        Routes.PAUSE_MILLIS,
                        timer -> vertx.executeBlocking(() -> "/items").onSuccess(path -> answer(context, path))));
        router.route()
                .blockingHandler(context -> answer(context, context.request().path()), false);
        return vertx.createHttpServer()
                .requestHandler(router)
                .listen(0, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .join()
                .actualPort();
    }

    private static void answer(RoutingContext context, String path) {
        HttpServerResponse response = context.response();
        PushedBody.answer(
                path,
                (status, type) ->
                        response.setStatusCode(status).setChunked(true).putHeader("Content-Type", type),
                bytes -> response.write(Buffer.buffer(bytes)));
        response.end();
    }
}

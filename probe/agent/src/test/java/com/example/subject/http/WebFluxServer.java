package com.example.subject.http;

import java.time.Duration;
import java.util.NoSuchElementException;
import java.util.concurrent.Callable;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.config.DelegatingWebFluxConfiguration;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.http.server.HttpServer;

/** {@link Routes} as a WebFlux controller on Reactor Netty, beside one functional route. */
@RestController
public final class WebFluxServer implements Callable<Integer> {
    @Override
    public Integer call() {
        AnnotationConfigApplicationContext beans = new AnnotationConfigApplicationContext();
        beans.register(DelegatingWebFluxConfiguration.class, WebFluxServer.class);
        beans.registerBean(
                RouterFunction.class,
                () -> RouterFunctions.route()
                        .GET("/teams/{team}", request -> ServerResponse.ok().build())
                        .build());
        beans.refresh();
        return HttpServer.create()
                .host("127.0.0.1")
                .handle(new ReactorHttpHandlerAdapter(
                        WebHttpHandlerBuilder.applicationContext(beans).build()))
                .bindNow()
                .port();
    }

    @GetMapping({"/items/{id}", "/users/{name}", "/status/{code}", "/throw", "/events", "/release"})
    public Mono<Void> answer(ServerWebExchange exchange) {
        String path = exchange.getRequest().getPath().value();
        Flux<byte[]> body = Flux.create(sink -> {
            PushedBody.answer(
                    path,
                    (status, type) -> {
                        exchange.getResponse().setStatusCode(HttpStatusCode.valueOf(status));
                        exchange.getResponse().getHeaders().setContentType(MediaType.valueOf(type));
                    },
                    sink::next);
            sink.complete();
        });
        return exchange.getResponse()
                .writeWith((path.equals("/events") ? body.subscribeOn(Schedulers.boundedElastic(), false) : body)
                        .map(exchange.getResponse().bufferFactory()::wrap));
    }

    @GetMapping("/later/{name}")
    public Mono<String> later() {
        return Mono.delay(Duration.ofMillis(Routes.PAUSE_MILLIS)).map(tick -> Character.toString(Routes.work()));
    }

    @GetMapping("/never")
    public Mono<String> never() {
        return Mono.never();
    }

    @GetMapping("/missing")
    public Mono<String> missing() {
        return Mono.error(new NoSuchElementException());
    }

    @GetMapping("/handled")
    public Mono<String> handled() {
        return Mono.delay(Duration.ofMillis(1)).then(Mono.error(new ArithmeticException("handled")));
    }

    @ExceptionHandler({NoSuchElementException.class, ArithmeticException.class})
    public ResponseEntity<String> apologise(Exception error) {
        return ResponseEntity.status(error instanceof ArithmeticException ? 500 : 404)
                .body("sorry");
    }
}

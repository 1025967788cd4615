package com.example.subject.http;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.NoSuchElementException;
import java.util.concurrent.Callable;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.ee11.servlet.ServletHolder;
import org.eclipse.jetty.server.Server;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.support.AnnotationConfigWebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** {@link Routes} and asynchronous requests as a Spring MVC controller, with {@code jakarta} servlets in Jetty. */
@RestController
public final class SpringServer implements Callable<Integer> {
    @Override
    public Integer call() throws Exception {
        AnnotationConfigWebApplicationContext beans = new AnnotationConfigWebApplicationContext();
        beans.register(SpringServer.class);
        ServletHolder servlet = new ServletHolder(new DispatcherServlet(beans));
        servlet.setAsyncSupported(true);
        servlet.setInitOrder(1);
        ServletContextHandler context = new ServletContextHandler();
        context.addServlet(servlet, "/");
        Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        server.setHandler(context);
        server.start();
        return server.getURI().getPort();
    }

    @GetMapping({"/items/{id}", "/users/{name}", "/status/{code}", "/throw", "/events", "/release"})
    public void answer(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Routes.answer(request.getRequestURI().replace("/later", ""), (status, type) -> {
            response.setStatus(status);
            response.setContentType(type);
            return response.getOutputStream();
        });
    }

    @GetMapping("/later/throw")
    public Callable<String> failLater() {
        return () -> {
            Routes.pause();
            Routes.fail();
            return "";
        };
    }

    @GetMapping("/timeout")
    public DeferredResult<String> never() {
        return new DeferredResult<>(Routes.PAUSE_MILLIS);
    }

    @GetMapping("/quiet")
    public SseEmitter quiet() {
        return new SseEmitter(Routes.PAUSE_MILLIS);
    }

    @SuppressWarnings("DoNotCallSuggester") // Spring calls it.
    @GetMapping("/missing")
    public void missing() {
        throw new NoSuchElementException();
    }

    @SuppressWarnings("DoNotCallSuggester") // Spring calls it.
    @GetMapping("/handled")
    public void handled() {
        throw new ArithmeticException("handled");
    }

    @ExceptionHandler({NoSuchElementException.class, ArithmeticException.class})
    public ResponseEntity<String> apologise(Exception error) {
        return ResponseEntity.status(error instanceof ArithmeticException ? 500 : 404)
                .body("sorry");
    }
}

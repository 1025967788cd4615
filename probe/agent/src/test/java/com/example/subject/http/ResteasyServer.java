package com.example.subject.http;

import io.undertow.Undertow;
import java.lang.reflect.Field;
import java.net.InetSocketAddress;
import java.util.concurrent.Callable;
import org.jboss.resteasy.plugins.server.undertow.UndertowJaxrsServer;

/** {@link BookResource} in RESTEasy, as a servlet in Undertow. */
public final class ResteasyServer implements Callable<Integer> {
    @Override
    public Integer call() throws Exception {
        UndertowJaxrsServer server = new UndertowJaxrsServer();
        server.start(Undertow.builder().addHttpListener(0, "127.0.0.1").setIoThreads(1));
        server.deploy(BookResource.Books.class, "/api");
        // RESTEasy has no method that gives the port which the system chose.
        Field undertow = UndertowJaxrsServer.class.getDeclaredField("server");
        undertow.setAccessible(true);
        return ((InetSocketAddress) ((Undertow) undertow.get(server))
                        .getListenerInfo()
                        .get(0)
                        .getAddress())
                .getPort();
    }
}

package com.example.subject.http;

import java.net.URI;
import java.util.concurrent.Callable;
import org.glassfish.jersey.jdkhttp.JdkHttpServerFactory;
import org.glassfish.jersey.server.ResourceConfig;

/** {@link BookResource} in Jersey, on the JDK's server. */
public final class JerseyServer implements Callable<Integer> {
    @Override
    public Integer call() {
        ResourceConfig books = ResourceConfig.forApplicationClass(BookResource.Books.class);
        return JdkHttpServerFactory.createHttpServer(URI.create("http://127.0.0.1:0/api/"), books)
                .getAddress()
                .getPort();
    }
}

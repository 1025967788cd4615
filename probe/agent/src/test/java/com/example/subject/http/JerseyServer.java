package com.example.subject.http;

import java.util.concurrent.Callable;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.Wrapper;
import org.apache.catalina.startup.Tomcat;

/** {@link BookResource} in Jersey, as a servlet in Tomcat. */
public final class JerseyServer implements Callable<Integer> {
    @Override
    public Integer call() throws LifecycleException {
        Tomcat tomcat = Tomcats.create();
        Context context = tomcat.addContext("", null);
        context.setParentClassLoader(getClass().getClassLoader());
        Wrapper servlet = Tomcat.addServlet(context, "books", "org.glassfish.jersey.servlet.ServletContainer");
        servlet.addInitParameter("jakarta.ws.rs.Application", BookResource.Books.class.getName());
        servlet.setAsyncSupported(true);
        servlet.setLoadOnStartup(1);
        servlet.addMapping("/api/*");
        tomcat.start();
        return tomcat.getConnector().getLocalPort();
    }
}

package com.example.subject.http;

import java.io.IOException;
import java.util.NoSuchElementException;
import java.util.concurrent.Callable;
import javax.servlet.AsyncContext;
import javax.servlet.DispatcherType;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.Wrapper;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.descriptor.web.ErrorPage;

/** {@link Routes} and asynchronous requests as a {@code javax} servlet in Tomcat, with an error page. */
public final class TomcatServer extends HttpServlet implements Callable<Integer> {
    private static final long serialVersionUID = 1;

    @Override
    public Integer call() throws LifecycleException {
        Tomcat tomcat = Tomcats.create();
        Context context = tomcat.addContext("", null);
        context.setParentClassLoader(getClass().getClassLoader());
        ErrorPage notFound = new ErrorPage();
        notFound.setExceptionType(NoSuchElementException.class.getName());
        notFound.setLocation("/status/404");
        context.addErrorPage(notFound);
        Wrapper servlet = Tomcat.addServlet(context, "all", this);
        servlet.setAsyncSupported(true);
        servlet.addMapping("/");
        tomcat.start();
        return tomcat.getConnector().getLocalPort();
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String path = request.getRequestURI();
        if (path.equals("/missing")) {
            throw new NoSuchElementException();
        } else if (path.equals("/timeout")) {
            request.startAsync().setTimeout(Routes.PAUSE_MILLIS);
        } else if (path.startsWith("/later/") && request.getDispatcherType() == DispatcherType.REQUEST) {
            AsyncContext later = request.startAsync();
            later.start(() -> {
                Routes.pause();
                later.dispatch();
            });
        } else {
            Routes.answer(path.replace("/later", ""), (status, type) -> {
                response.setStatus(status);
                response.setContentType(type);
                return response.getOutputStream();
            });
        }
    }
}

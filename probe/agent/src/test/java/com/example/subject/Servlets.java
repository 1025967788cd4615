package com.example.subject;

import java.io.IOException;
import javax.servlet.AsyncContext;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.Wrapper;
import org.apache.catalina.startup.Tomcat;

/** A {@code javax} servlet in Tomcat. */
public final class Servlets extends HttpServlet {
    private static final long serialVersionUID = 1;

    public static int start(String directory) throws LifecycleException {
        Tomcat tomcat = new Tomcat();
        tomcat.setSilent(true);
        tomcat.setBaseDir(directory);
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", "127.0.0.1");
        Wrapper servlet = Tomcat.addServlet(tomcat.addContext("", null), "all", new Servlets());
        servlet.setAsyncSupported(true);
        servlet.addMapping("/");
        tomcat.start();
        return tomcat.getConnector().getLocalPort();
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (request.getRequestURI().equals("/broken")) {
            throw new IOException("broken");
        } else if (request.getRequestURI().equals("/slow")) {
            AsyncContext later = request.startAsync();
            later.setTimeout(300);
        } else {
            response.setStatus(201);
        }
    }
}

package com.example.subject.http;

import java.nio.file.Path;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.webresources.TomcatURLStreamHandlerFactory;

/** Makes a Tomcat of any version, on a free port of the loopback address. */
final class Tomcats {
    private Tomcats() {}

    static Tomcat create() {
        // A JVM takes only one such factory, and several copies of Tomcat run in this one.
        TomcatURLStreamHandlerFactory.disable();
        Tomcat tomcat = new Tomcat();
        tomcat.setSilent(true);
        tomcat.setBaseDir(Path.of("tomcat").toAbsolutePath().toString());
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", "127.0.0.1");
        return tomcat;
    }
}

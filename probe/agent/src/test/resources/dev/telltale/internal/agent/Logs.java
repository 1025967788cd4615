package com.example.subject;

import com.sun.net.httpserver.HttpServer;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.FileAppender;
import org.apache.logging.log4j.core.async.AsyncLoggerContext;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.message.ReusableMessageFactory;
import org.apache.logging.slf4j.SLF4JLoggerContext;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** Logs through each library and bridge, at the level INFO. Every logger exists before the agent comes. */
public final class Logs {
    private interface Library {
        void log(Object argument, Throwable error);
    }

    private static final org.slf4j.Logger LOGBACK = logback();
    private static final Map<String, Library> LIBRARIES = Map.of(
            "logback", slf4j(LOGBACK),
            "log4j", log4j(started(new LoggerContext("plain")).getLogger("log4j")),
            "log4j-reusing", log4j(started(new LoggerContext("reusing")).getLogger("log4j-reusing", ReusableMessageFactory.INSTANCE)),
            "log4j-async", log4j(started(new AsyncLoggerContext("async")).getLogger("log4j-async")),
            "log4j-to-slf4j", log4j(new SLF4JLoggerContext().getLogger("log4j-to-slf4j")),
            "jul", jul(julLogger("jul", new StreamHandler(java.io.OutputStream.nullOutputStream(), new SimpleFormatter()))),
            "jul-to-slf4j", jul(julLogger("jul-to-slf4j", new SLF4JBridgeHandler())));
    private static final java.util.logging.Logger QUEUED = julLogger("queued", new Handler() {
        @Override
        public void publish(LogRecord record) {}

        @Override
        public void flush() {}

        @Override
        public void close() {}
    });

    private static final class Counted {
        final AtomicInteger calls = new AtomicInteger();

        @Override
        public String toString() {
            calls.incrementAndGet();
            return "order 7";
        }
    }

    public static int load() {
        return LIBRARIES.size();
    }

    /** Returns how often the argument was turned into text. */
    public static int work(String library) {
        Counted argument = new Counted();
        LIBRARIES.get(library).log(argument, new IllegalStateException("no stock"));
        return argument.calls.get();
    }

    /** The handler would format the record later, on another thread. */
    public static int queue() {
        Counted argument = new Counted();
        QUEUED.log(Level.INFO, "{0} of {1}", new Object[] {3, argument});
        return argument.calls.get();
    }

    public static void storm(String count) {
        String line = "x".repeat(5_000);
        for (int i = Integer.parseInt(count); i > 0; i--) {
            LOGBACK.info(i % 1_000 == 0 ? line : "again");
        }
        LOGBACK.error("after the storm");
    }

    /** Answers one request with this status, after logging two exceptions. */
    public static int serve(String status) throws Exception {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            LOGBACK.error("failed", new ArithmeticException("the cause"));
            LOGBACK.warn("cleaning up failed too", new IllegalStateException("a side effect"));
            exchange.sendResponseHeaders(Integer.parseInt(status), -1);
            exchange.close();
        });
        server.start();
        try {
            URI address = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/");
            return ((HttpURLConnection) address.toURL().openConnection()).getResponseCode();
        } finally {
            server.stop(0);
        }
    }

    private static Library slf4j(org.slf4j.Logger logger) {
        return (argument, error) -> {
            logger.debug("hidden {}", argument);
            logger.info("paid {}", argument);
            logger.error("failed", error);
        };
    }

    private static Library log4j(org.apache.logging.log4j.Logger logger) {
        return (argument, error) -> {
            logger.debug("hidden {}", argument);
            logger.info("paid {}", argument);
            logger.atError().withThrowable(error).log("failed");
        };
    }

    private static Library jul(java.util.logging.Logger logger) {
        return (argument, error) -> {
            logger.log(Level.FINE, "hidden {0}", argument);
            logger.log(Level.INFO, "paid {0}", argument);
            logger.log(Level.SEVERE, "failed", error);
        };
    }

    /** The logger lets everything through, so that the handler or the library behind it decides. */
    private static java.util.logging.Logger julLogger(String name, Handler handler) {
        java.util.logging.Logger logger = java.util.logging.Logger.getLogger(name);
        logger.setUseParentHandlers(false);
        logger.setLevel(Level.ALL);
        logger.addHandler(handler);
        return logger;
    }

    private static LoggerContext started(LoggerContext context) {
        var builder = ConfigurationBuilderFactory.newConfigurationBuilder();
        builder.add(builder.newAppender("file", FileAppender.PLUGIN_NAME).addAttribute("fileName", context.getName() + ".log"));
        var root = builder.newRootLogger(org.apache.logging.log4j.Level.INFO);
        context.start(builder.add(root.add(builder.newAppenderRef("file"))).build(false));
        return context;
    }

    /** It writes to a file through an asynchronous appender. */
    private static org.slf4j.Logger logback() {
        var context = (ch.qos.logback.classic.LoggerContext) LoggerFactory.getILoggerFactory();
        context.reset();
        var encoder = new ch.qos.logback.classic.encoder.PatternLayoutEncoder();
        encoder.setContext(context);
        encoder.setPattern("%level %message%n");
        encoder.start();
        var file = new ch.qos.logback.core.FileAppender<ch.qos.logback.classic.spi.ILoggingEvent>();
        file.setContext(context);
        file.setFile("logback.log");
        file.setEncoder(encoder);
        file.start();
        var async = new ch.qos.logback.classic.AsyncAppender();
        async.setContext(context);
        async.addAppender(file);
        async.start();
        context.getLogger("ROOT").setLevel(ch.qos.logback.classic.Level.INFO);
        context.getLogger("ROOT").addAppender(async);
        return context.getLogger("logback");
    }
}

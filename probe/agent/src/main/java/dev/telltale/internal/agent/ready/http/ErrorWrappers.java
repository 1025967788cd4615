package dev.telltale.internal.agent.ready.http;

import java.util.Objects;
import java.util.Set;

/** Frameworks wrap the application's exception in ones that say nothing of their own. */
final class ErrorWrappers {
    private static final int MAX_DEPTH = 8;
    private static final Set<String> OF_JAX_RS = Set.of(
            "org.glassfish.jersey.server.ContainerException",
            "org.glassfish.jersey.server.internal.process.MappableException",
            "org.jboss.resteasy.spi.ApplicationException",
            "org.jboss.resteasy.spi.UnhandledException");

    private ErrorWrappers() {}

    static Throwable unwrap(Throwable error) {
        Throwable inner = error;
        for (int i = 0; i < MAX_DEPTH && isWrapper(inner.getClass().getName()); i++) {
            inner = Objects.requireNonNullElse(inner.getCause(), inner);
        }
        return inner;
    }

    private static boolean isWrapper(String className) {
        return className.endsWith("ServletException") || OF_JAX_RS.contains(className);
    }
}

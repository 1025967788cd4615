package dev.telltale.internal.client.jfr;

import dev.telltale.internal.protocol.sample.CodeLocation.Origin;
import dev.telltale.internal.protocol.sample.KnownLibraries;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells the application's classes from its libraries' with no running JVM. A file does not say which jar a class came from, so
 * this goes by the main class, the class path, the class's loader and its name.
 */
final class JfrClassOrigins {
    /** More than a running program needs, because that can tell by the jar. */
    private static final Pattern LIBRARY = Pattern.compile("(?:"
            + "org\\.(?:aspectj|assertj|attoparser|bouncycastle|bson|elasticsearch|flywaydb|glassfish|graalvm|hsqldb|jetbrains"
            + "|jooq|json|jsoup|mariadb|mockito|mybatis|objectweb|opensearch|quartz|reactivestreams|redisson|sqlite|testng"
            + "|thymeleaf|unbescape|xnio|yaml|antlr|HdrHistogram|ehcache|infinispan|wildfly|xerial|aopalliance|joda)"
            + "|com\\.(?:google|amazonaws|azure|datastax|github\\.benmanes|hazelcast|ibm|lmax|microsoft|mongodb|oracle|rabbitmq"
            + "|squareup|typesafe|nimbusds|mchange|alibaba\\.(?:druid|fastjson2?)|newrelic|esotericsoftware|codahale)"
            + "|io\\.(?:grpc|lettuce|micrometer|micronaut|opentelemetry|prometheus|r2dbc|reactivex|undertow|vertx|ktor|smallrye"
            + "|helidon|dropwizard|javalin|jsonwebtoken|swagger|sentry|agroal|github\\.resilience4j)"
            + "|net\\.(?:bytebuddy|sf)|software\\.amazon|tools\\.jackson|redis\\.clients|one\\.profiler|dev\\.telltale\\.internal"
            + "|akka|brave|clojure|datadog|feign|freemarker|groovy|liquibase|okio|oracle|picocli|retrofit2|worker\\.org\\.gradle"
            + ")\\..*|dev\\.telltale\\.[^.]*");

    private static final Pattern GENERATED = Pattern.compile(
            ".*(\\$\\$(SpringCGLIB|EnhancerBy|FastClassBy)|\\$Proxy|\\$HibernateProxy|\\$ByteBuddy\\$|\\$MockitoMock\\$|_ClientProxy|_Subclass).*");

    /** These load only the application: Spring's for restarts, and the JDK's for a source file. */
    private static final Pattern APPLICATION_LOADER = Pattern.compile(".*(Restart|Memory)ClassLoader");

    private static final String SPRING_SAMPLES = "org.springframework.samples.";

    /** The start of the main class's package, such as {@code com.acme.}; null if the file names no main class of the application. */
    private final @Nullable String family;

    private final boolean hasLibraryJars;

    /** @param launched the main class or jar */
    JfrClassOrigins(String launched, String classPath) {
        String main = launched.substring(launched.indexOf('/') + 1);
        boolean known = !launched.isEmpty()
                && !launched.matches(".*\\.[jw]ar")
                && !KnownLibraries.isJdk(main)
                && !KnownLibraries.contains(main)
                && !LIBRARY.matcher(main).matches();
        this.family = known ? family(main) : null;
        this.hasLibraryJars = classPath.contains(".jar");
    }

    /** @param loader the class of its class loader; empty if that is unknown */
    Origin of(String className, String loader) {
        if (className.startsWith("com.sun.tools.") || className.startsWith("com.sun.xml.")) {
            return Origin.LIBRARY;
        } else if (KnownLibraries.isJdk(className) || loader.endsWith("$PlatformClassLoader")) {
            return Origin.JDK;
        } else if (GENERATED.matcher(className).matches()) {
            return Origin.LIBRARY;
        } else if (family(className).equals(family)
                || className.startsWith(SPRING_SAMPLES)
                || APPLICATION_LOADER.matcher(loader).matches()) {
            return Origin.APPLICATION;
        }
        boolean library = KnownLibraries.contains(className)
                || LIBRARY.matcher(className).matches()
                || (family != null && hasLibraryJars);
        return library ? Origin.LIBRARY : Origin.APPLICATION;
    }

    /** A first segment that is no top-level domain, as in "kafka.server", names the owner by itself. */
    private static String family(String name) {
        int wanted =
                name.startsWith("com.github.") || name.startsWith("io.github.") ? 3 : name.indexOf('.') > 3 ? 1 : 2;
        int end = 0;
        for (int i = 0; i < wanted && name.indexOf('.', end) >= 0; i++) {
            end = name.indexOf('.', end) + 1;
        }
        return name.substring(0, end);
    }
}

package dev.telltale.internal.agent.ready.async;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** Recognises the tasks that a library runs for itself, or for many requests at once. They are not followed. */
final class LibraryTasks {
    /** Beginnings of the class names of tasks and executors. Some of these libraries have an integration that follows their work. */
    private static final List<String> LEFT_OUT = List.of(
            "akka.",
            "ch.qos.logback.",
            "com.github.benmanes.caffeine.cache.BoundedLocalCache$PerformCleanupTask",
            "com.google.common.util.concurrent.SequentialExecutor",
            "com.lmax.disruptor.",
            "com.mongodb.",
            "com.rabbitmq.",
            "com.zaxxer.hikari.",
            "dev.telltale.internal.",
            "io.grpc.",
            "io.lettuce.",
            "io.netty.",
            "io.reactivex.",
            "io.undertow.",
            "io.vertx.",
            "jdk.internal.net.http.",
            "kotlinx.coroutines.",
            "okhttp3.",
            "org.apache.coyote.",
            "org.apache.kafka.",
            "org.apache.pekko.",
            "org.apache.tomcat.util.net.",
            "org.eclipse.jetty.",
            "org.xnio.",
            "reactor.",
            "sun.net.httpserver.",
            "sun.nio.ch.");

    /** Only a library's code runs inside these spans, so a task that starts there is its own, such as one that fills a pool. */
    private static final Set<String> CALLS = Set.of(
            "grpc.client.call",
            "http.client.request",
            "jdbc.commit",
            "jdbc.connect",
            "jdbc.query",
            "jdbc.rollback",
            "kafka.send",
            "redis.command");

    private static final ClassValue<Boolean> IS_LEFT_OUT = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            for (String start : LEFT_OUT) {
                if (type.getName().startsWith(start)) {
                    return true;
                }
            }
            return false;
        }
    };

    private final Class<?> adapter = Executors.callable(() -> {}).getClass();
    private final Field callable = JdkFields.find(FutureTask.class, "callable");
    private final Field adapted = JdkFields.find(adapter, "task");

    static boolean isCall(String prefix) {
        return CALLS.contains(prefix);
    }

    static boolean isLeftOut(@Nullable Object taskOrExecutor) {
        // The most common executor is spared the look-up.
        return taskOrExecutor != null
                && taskOrExecutor.getClass() != ThreadPoolExecutor.class
                && IS_LEFT_OUT.get(taskOrExecutor.getClass());
    }

    /** What the program gave to {@code submit} or {@code schedule}; any other task as it is. */
    Object unwrap(Object task) throws IllegalAccessException {
        Object inner = task instanceof FutureTask ? callable.get(task) : null;
        if (inner != null && inner.getClass() == adapter) {
            inner = adapted.get(inner);
        }
        return inner == null ? task : inner;
    }
}

package dev.telltale.internal.agent.reactive;

import dev.telltale.internal.agent.hook.ThreadHookState;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.Reference;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Makes the relays of the package {@code relay}. They extend Reactor's classes, which the agent's class loader cannot see,
 * so they are defined once for each copy of Reactor, in a class loader of a JDK class.
 */
public final class Relays {
    private static final String PACKAGE = "dev.telltale.internal.agent.start.relay.";
    private static final String REACTOR = "reactor.core.publisher.";
    private static final String MONO = REACTOR + "Mono";
    private static final String FLUX = REACTOR + "Flux";

    /** Each after its supertypes, so that none is looked for on the class path, which has the agent's jar too. */
    private static final List<String> CLASSES = List.of(
            "RelaySubscriber",
            "RelaySubscriber$Conditional",
            "RelaySource",
            "RelayMono",
            "RelayMono$Fusing",
            "RelayMono$Calling",
            "RelayMono$FusingCalling",
            "RelayMono$Scalar",
            "RelayFlux",
            "RelayFlux$Fusing",
            "RelayFlux$Calling",
            "RelayFlux$FusingCalling",
            "RelayFlux$Scalar",
            "RelayFactory");

    private static final Set<String> RETURN_TYPES =
            Set.of(MONO, FLUX, "reactor.core.CorePublisher", "org.reactivestreams.Publisher");

    /** Below any other public class, a program could cast the publisher or call methods that a relay does not have. */
    private static final Set<String> PLAIN_CLASSES = Set.of(MONO, FLUX, MONO + "Operator", FLUX + "Operator");

    /** By publisher: the factory for its copy of Reactor. The values hold nothing of the agent's class loader. */
    private static final ClassValue<Optional<BiFunction<Object, Object, Object>>> FACTORIES = new ClassValue<>() {
        @Override
        protected Optional<BiFunction<Object, Object, Object>> computeValue(Class<?> type) {
            try {
                if (type.getName().equals(MONO)) {
                    return Optional.of(define(type.getClassLoader()));
                } else if (type.getName().equals(FLUX)) {
                    return get(Class.forName(MONO, false, type.getClassLoader()));
                }
                return type.getSuperclass() == null ? Optional.empty() : get(type.getSuperclass());
            } catch (ReflectiveOperationException | IOException | LinkageError unknownVersion) {
                ThreadHookState.report(unknownVersion);
                return Optional.empty();
            }
        }
    };

    private static final ClassValue<Boolean> REPLACEABLE = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return PLAIN_CLASSES.contains(type.getName())
                    || (!Modifier.isPublic(type.getModifiers()) && get(type.getSuperclass()));
        }
    };

    private Relays() {}

    /** Whether a method with this return type can return a relay in place of its own result. */
    public static boolean fits(String returnType) {
        return RETURN_TYPES.contains(returnType);
    }

    /** Whether it has at most one value, so that its value is also its end. */
    public static boolean isMono(Object publisher) {
        Class<?> type = publisher.getClass();
        while (type != null && !type.getName().equals(MONO)) {
            type = type.getSuperclass();
        }
        return type != null;
    }

    /**
     * A subscriber that passes every signal on to the given one, in the scope that this thread is in now. Where it
     * already is a relay, it is returned as it is.
     */
    public static Object keepScope(Object publisher, Object subscriber) {
        if (subscriber.getClass().getName().startsWith(PACKAGE)) {
            return subscriber;
        }
        long[] scope = ReactiveScopes.capture();
        return subscriber(publisher, subscriber, new @Nullable Object[] {scope, scope, null});
    }

    /** @param route the result of {@link SubscriptionObserver#observe} */
    public static Object subscriber(Object publisher, Object subscriber, @Nullable Object[] route) {
        Optional<BiFunction<Object, Object, Object>> factory = FACTORIES.get(publisher.getClass());
        return factory.isEmpty() ? subscriber : factory.get().apply(subscriber, route);
    }

    static @Nullable Object publisher(Object publisher, Reference<PublisherSite> site, Object note) {
        Optional<BiFunction<Object, Object, Object>> factory = FACTORIES.get(publisher.getClass());
        return factory.isEmpty() || !REPLACEABLE.get(publisher.getClass())
                ? null
                : factory.get().apply(publisher, Map.entry(site, note));
    }

    @SuppressWarnings("unchecked")
    private static BiFunction<Object, Object, Object> define(ClassLoader reactor)
            throws ReflectiveOperationException, IOException {
        ClassLoader loader = new URLClassLoader(new URL[0], reactor);
        Method defineClass =
                ClassLoader.class.getDeclaredMethod("defineClass", String.class, byte[].class, int.class, int.class);
        defineClass.setAccessible(true);
        for (String name : CLASSES) {
            try (InputStream file = Objects.requireNonNull(
                    Relays.class.getResourceAsStream("/" + (PACKAGE + name).replace('.', '/') + ".class"))) {
                byte[] bytes = file.readAllBytes();
                defineClass.invoke(loader, PACKAGE + name, bytes, 0, bytes.length);
            }
        }
        // A class that does not fit this version of Reactor must fail here, and not later in the program.
        for (String name : CLASSES) {
            Class.forName(PACKAGE + name, true, loader);
        }
        return (BiFunction<Object, Object, Object>) loader.loadClass(PACKAGE + "RelayFactory")
                .getConstructor(AtomicReference.class)
                .newInstance(ReactiveScopes.ENTRANCE);
    }
}

package dev.telltale.internal.traced;

import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.value.Throwables;
import dev.telltale.internal.woven.Instances;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The application's functions for one traced method. Their exceptions never reach the method's caller. */
final class TracedFunctions {
    private static final ThreadLocal<Boolean> RUNNING = ThreadLocal.withInitial(() -> false);

    private final MethodHandles.Lookup user;
    private final String name;
    private final List<String> mapArguments;
    private final List<String> mapResult;
    private final List<String> mapMetadata;
    private final List<String> when;
    /** Made at first use, so that a method that stays off loads none of them. */
    private final Map<String, Object> instances = new ConcurrentHashMap<>();

    private volatile boolean warned;

    private TracedFunctions(MethodHandles.Lookup user, String name, Map<String, String> options) {
        this.user = user;
        this.name = name;
        this.mapArguments = classNames(options, "mapArguments");
        this.mapResult = classNames(options, "mapResult");
        this.mapMetadata = classNames(options, "mapMetadata");
        this.when = classNames(options, "when");
    }

    /** Returns null if the options name no function. */
    static @Nullable TracedFunctions of(MethodHandles.Lookup user, String name, Map<String, String> options) {
        TracedFunctions all = new TracedFunctions(user, name, options);
        return Stream.of(all.mapArguments, all.mapResult, all.mapMetadata, all.when)
                        .allMatch(List::isEmpty)
                ? null
                : all;
    }

    /** Prevents endless recursion when a function calls a method that is traced with the same function. */
    static boolean isRunning() {
        return RUNNING.get();
    }

    boolean isConditional() {
        return !when.isEmpty();
    }

    boolean reshapesMaps() {
        return !mapArguments.isEmpty() || !mapMetadata.isEmpty();
    }

    Map<String, @Nullable Object> arguments(Map<String, @Nullable Object> arguments) {
        return mapArguments.isEmpty() ? arguments : reshape(mapArguments, arguments, "arguments");
    }

    Map<String, @Nullable Object> metadata(Map<String, @Nullable Object> metadata) {
        return mapMetadata.isEmpty() ? metadata : reshape(mapMetadata, new LinkedHashMap<>(metadata), "metadata");
    }

    @Nullable
    Object result(@Nullable Object result) {
        return mapResult.isEmpty() ? result : runCatching(() -> apply(mapResult, result));
    }

    /** If a predicate throws, the call is emitted, because the user will want to see it. */
    @SuppressWarnings("unchecked")
    boolean accepts(@Nullable Object result) {
        return when.isEmpty()
                || !Boolean.FALSE.equals(runCatching(() ->
                        when.stream().allMatch(test -> ((Predicate<@Nullable Object>) instance(test)).test(result))));
    }

    private Map<String, @Nullable Object> reshape(List<String> chain, Map<String, @Nullable Object> map, String what) {
        Map<String, @Nullable Object> reshaped = new LinkedHashMap<>();
        Object failure = runCatching(() -> {
            if (apply(chain, map) instanceof Map<?, ?> returned) {
                returned.forEach((key, value) -> reshaped.put(String.valueOf(key), value));
            }
            return null;
        });
        if (failure != null) {
            reshaped.put(what, failure);
        }
        return reshaped;
    }

    @SuppressWarnings("unchecked")
    private @Nullable Object apply(List<String> chain, @Nullable Object value) {
        for (String className : chain) {
            value = ((Function<@Nullable Object, @Nullable Object>) instance(className)).apply(value);
        }
        return value;
    }

    /** Returns the work's value, or a text that says what it threw. */
    private @Nullable Object runCatching(Supplier<@Nullable Object> work) {
        boolean nested = RUNNING.get();
        RUNNING.set(true);
        try {
            return work.get();
        } catch (Throwable fault) {
            if (!warned) {
                warned = true;
                Extensions.warn("a function of the traced method " + name + " threw " + Throwables.summary(fault));
            }
            return "<threw " + fault.getClass().getName() + ">";
        } finally {
            RUNNING.set(nested);
        }
    }

    private Object instance(String className) {
        Object known = instances.get(className);
        if (known != null) {
            return known;
        }
        try {
            Object created = Instances.create(
                    Class.forName(className, false, user.lookupClass().getClassLoader()), user);
            known = instances.putIfAbsent(className, created);
            return known != null ? known : created;
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(className + " is not on the class path.", e);
        }
    }

    /** Each class name is a constant of its own, so that shading relocates it. */
    private static List<String> classNames(Map<String, String> options, String key) {
        List<String> names = new ArrayList<>();
        for (String next = options.get(key + 0); next != null; next = options.get(key + names.size())) {
            names.add(next);
        }
        return names;
    }
}

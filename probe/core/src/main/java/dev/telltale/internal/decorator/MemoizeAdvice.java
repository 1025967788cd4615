package dev.telltale.internal.decorator;

import dev.telltale.Advice;
import dev.telltale.Memoize;
import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.event.Registry;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The advice of {@link Memoize}, for one method. */
public final class MemoizeAdvice implements Advice<Memoize> {
    private static final Duration MAX_WAIT = Duration.ofSeconds(5);

    private volatile @Nullable Memo memo;

    private record Memo(
            MemoCache cache, Map<MemoKey, @Nullable Object> seeds, EventHandle hit, EventHandle miss, String method) {}

    /**
     * A result that came after a suspension. Kotlin boxes a value class on that route and not in a direct return, so such a
     * result must reach later callers by the same route.
     */
    private record ResumedValue(Object boxed) {}

    /** Serves suspend functions, and classes from release 0.1.0. Other woven code calls {@link #lookUp} itself. */
    @Override
    public @Nullable Object around(Call<Memoize> call) throws Throwable {
        if (call.method().getReturnType() == void.class) {
            return call.proceed();
        }
        AdviceInvocation<Memoize> invocation = (AdviceInvocation<Memoize>) call;
        if (invocation.gate != null) {
            return aroundSuspend(invocation, invocation.gate);
        }
        Object found = lookUp(invocation);
        if (!(found instanceof MemoCache.Miss miss)) {
            return found;
        }
        try {
            return miss.complete(call.proceed());
        } catch (Throwable error) {
            miss.abandon();
            throw error;
        }
    }

    /** Returns the result or a {@link MemoCache.Miss}, and emits the hit or the miss. */
    @Nullable
    Object lookUp(AdviceInvocation<?> call) {
        Memo known = memo;
        Memo ready = known != null ? known : prepare(call.decoration);
        @Nullable Object[] arguments = call.arguments().toArray();
        if (!ready.seeds().isEmpty()) {
            MemoKey anyTarget = new MemoKey(null, arguments);
            if (ready.seeds().containsKey(anyTarget)) {
                emit(ready.hit(), ready, call);
                return ready.seeds().get(anyTarget);
            }
        }
        // A coroutine must not block its thread: the call that it would wait for may need that thread.
        Object found = ready.cache().lookUp(new MemoKey(call.target(), arguments), call.gate == null);
        emit(found instanceof MemoCache.Miss ? ready.miss() : ready.hit(), ready, call);
        return found;
    }

    private @Nullable Object aroundSuspend(AdviceInvocation<Memoize> call, SuspendGate gate) throws Throwable {
        Object found = lookUp(call);
        if (found instanceof MemoCache.Miss miss) {
            gate.onLateResult(
                    late -> miss.complete(late != null && isValueClass(late) ? new ResumedValue(late) : late));
            Object result = call.proceed();
            found = gate.isMarker(result) ? result : miss.complete(result);
        }
        return found instanceof ResumedValue resumed ? gate.suspendWith(resumed.boxed()) : found;
    }

    private static boolean isValueClass(Object value) {
        return Stream.of(value.getClass().getDeclaredAnnotations())
                .anyMatch(annotation ->
                        annotation.annotationType().getSimpleName().equals("JvmInline"));
    }

    private Memo prepare(Decoration<?> site) {
        Memoize options = (Memoize) site.annotation;
        String source = site.method.getDeclaringClass().getName();
        Memo created = new Memo(
                new MemoCache(options.maxSize(), MAX_WAIT),
                seeds(site, options),
                Registry.declare(options.value() + ".hit", source),
                Registry.declare(options.value() + ".miss", source),
                site.name());
        synchronized (this) {
            Memo first = memo;
            if (first != null) {
                return first;
            }
            memo = created;
            return created;
        }
    }

    private static Map<MemoKey, @Nullable Object> seeds(Decoration<?> site, Memoize options) {
        Map<MemoKey, @Nullable Object> seeds = new HashMap<>();
        for (Class<?> type : options.seed()) {
            Map<?, ?> supplied = (Map<?, ?>) ((Supplier<?>) site.create(type)).get();
            supplied.forEach((key, result) -> {
                @Nullable
                Object[] arguments = site.parameterNames.size() != 1 && key instanceof List<?> list
                        ? list.toArray()
                        : new Object[] {key};
                try {
                    site.checkArguments(arguments);
                } catch (IllegalArgumentException e) {
                    throw new IllegalStateException(
                            "A key of the seed " + type.getName() + " does not fit. " + e.getMessage(), e);
                }
                seeds.put(new MemoKey(null, arguments), result);
            });
        }
        return seeds;
    }

    /** Arguments are emitted by name, so that secret ones are masked. */
    private static void emit(EventHandle event, Memo memo, Call<?> call) {
        if (event.enabled()) {
            Map<String, @Nullable Object> arguments = new LinkedHashMap<>();
            call.parameterNames().forEach(name -> arguments.put(name, call.argument(name)));
            event.with("method", memo.method()).with("arguments", arguments).emit();
        }
    }
}

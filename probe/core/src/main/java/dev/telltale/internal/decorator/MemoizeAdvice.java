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
import org.jspecify.annotations.Nullable;

/** The advice of {@link Memoize}, for one method. */
public final class MemoizeAdvice implements Advice<Memoize> {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private volatile @Nullable Memo memo;

    private record Memo(
            MemoCache cache, Map<MemoKey, @Nullable Object> seeds, EventHandle hit, EventHandle miss, String method) {}

    @Override
    public @Nullable Object around(Call<Memoize> call) throws Throwable {
        if (call.method().getReturnType() == void.class) {
            return call.proceed();
        }
        Memo known = memo;
        Memo ready = known != null ? known : prepare(((AdviceInvocation<Memoize>) call).decoration);
        if (!ready.seeds().isEmpty()) {
            MemoKey anyTarget = new MemoKey(null, call.arguments().toArray());
            if (ready.seeds().containsKey(anyTarget)) {
                emit(ready.hit(), ready, call);
                return ready.seeds().get(anyTarget);
            }
        }
        MemoKey key = new MemoKey(call.target(), call.arguments().toArray());
        return ready.cache().get(key, () -> emit(ready.hit(), ready, call), () -> {
            emit(ready.miss(), ready, call);
            return call.proceed();
        });
    }

    private Memo prepare(Decoration<Memoize> site) {
        String name = site.annotation.value();
        String source = site.method.getDeclaringClass().getName();
        Memo made = new Memo(
                new MemoCache(site.annotation.maxSize(), PATIENCE),
                seeds(site),
                Registry.declare(name + ".hit", source),
                Registry.declare(name + ".miss", source),
                site.name());
        synchronized (this) {
            Memo first = memo;
            if (first != null) {
                return first;
            }
            memo = made;
            return made;
        }
    }

    private static Map<MemoKey, @Nullable Object> seeds(Decoration<Memoize> site) {
        Map<MemoKey, @Nullable Object> seeds = new HashMap<>();
        for (Class<?> type : site.annotation.seed()) {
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

    /** Arguments go by name, so that a secret one is masked. */
    private static void emit(EventHandle event, Memo memo, Call<Memoize> call) {
        if (event.enabled()) {
            Map<String, @Nullable Object> arguments = new LinkedHashMap<>();
            call.parameterNames().forEach(name -> arguments.put(name, call.argument(name)));
            event.with("method", memo.method()).with("arguments", arguments).emit();
        }
    }
}

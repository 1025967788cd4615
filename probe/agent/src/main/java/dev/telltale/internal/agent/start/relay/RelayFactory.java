package dev.telltale.internal.agent.start.relay;

import java.lang.ref.Reference;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The one way in for the agent, which knows it only as a function. */
public final class RelayFactory implements BiFunction<Object, Object, Object> {
    /** Puts a thread into a scope, and returns what takes it out again. It is empty once the agent has stopped. */
    private final AtomicReference<@Nullable Function<long[], @Nullable Runnable>> entrance;

    public RelayFactory(AtomicReference<@Nullable Function<long[], @Nullable Runnable>> entrance) {
        this.entrance = entrance;
    }

    /** Takes a subscriber with its route, or a publisher with its site and note. */
    @Override
    public Object apply(Object target, Object details) {
        if (!(details instanceof Map.Entry<?, ?> entry)) {
            return RelaySubscriber.of((CoreSubscriber<?>) target, (Object[]) details, this);
        }
        RelaySource source = new RelaySource(this, (Reference<?>) entry.getKey(), entry.getValue());
        return target instanceof Mono<?> mono ? RelayMono.of(mono, source) : RelayFlux.of((Flux<?>) target, source);
    }

    @Nullable
    Runnable enter(long[] scope) {
        Function<long[], @Nullable Runnable> agent = entrance.get();
        return agent == null ? null : agent.apply(scope);
    }

    static void leave(@Nullable Runnable exit) {
        if (exit != null) {
            exit.run();
        }
    }
}

package dev.telltale.internal.context;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A future that is completed, and runs its asynchronous stages, inside one span. So are the futures that depend on it. */
public final class PropagatingFuture<T extends @Nullable Object> extends CompletableFuture<T> {
    private final SpanLink link;
    private final @Nullable CompletionStage<?> source;

    private PropagatingFuture(SpanLink link, @Nullable CompletionStage<?> source) {
        this.link = link;
        this.source = source;
    }

    public static <T extends @Nullable Object> CompletableFuture<T> of(CompletionStage<T> stage) {
        return follow(SpanLink.capture(), stage);
    }

    private static <T extends @Nullable Object> CompletableFuture<T> follow(SpanLink link, CompletionStage<T> stage) {
        PropagatingFuture<T> future = new PropagatingFuture<>(link, stage);
        stage.whenComplete((result, error) -> {
            SpanLink entered = link.enter();
            try {
                if (error == null) {
                    future.complete(result);
                } else {
                    future.completeExceptionally(error);
                }
            } finally {
                entered.exit();
            }
        });
        return future;
    }

    @Override
    public <U> CompletableFuture<U> newIncompleteFuture() {
        return new PropagatingFuture<>(link, null);
    }

    @Override
    public Executor defaultExecutor() {
        Executor pool = super.defaultExecutor();
        return task -> pool.execute(link.wrap(task));
    }

    /** The inner stage may be completed by any thread, which would then run what depends on this one. */
    @Override
    public <U> CompletableFuture<U> thenCompose(Function<? super T, ? extends CompletionStage<U>> next) {
        return super.thenCompose(value -> follow(link, next.apply(value)));
    }

    @Override
    public <U> CompletableFuture<U> thenComposeAsync(Function<? super T, ? extends CompletionStage<U>> next) {
        return super.thenComposeAsync(value -> follow(link, next.apply(value)));
    }

    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        boolean cancelled = super.cancel(mayInterruptIfRunning);
        if (cancelled && source instanceof Future<?> future) {
            try {
                future.cancel(mayInterruptIfRunning);
            } catch (UnsupportedOperationException minimalStage) {
                // Such a stage has the type Future, but does not support its methods.
            }
        }
        return cancelled;
    }
}

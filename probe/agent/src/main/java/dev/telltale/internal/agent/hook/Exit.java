package dev.telltale.internal.agent.hook;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What happens when a woven method is left, or when the stage that it returned completes. */
public interface Exit extends BiConsumer<@Nullable Object, @Nullable Throwable> {
    void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error) throws Exception;

    @Override
    default void accept(@Nullable Object result, @Nullable Throwable error) {
        @Nullable Object[] thread = Guard.thread();
        Object busy = thread[Guard.BUSY];
        thread[Guard.BUSY] = thread;
        try {
            exit(thread, result, error);
        } catch (Throwable thrown) {
            Guard.report(thrown);
        } finally {
            thread[Guard.BUSY] = busy;
        }
    }
}

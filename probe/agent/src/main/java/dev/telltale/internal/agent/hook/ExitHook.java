package dev.telltale.internal.agent.hook;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What happens when a woven method is left, or when the stage that it returned completes. */
public interface ExitHook extends BiConsumer<@Nullable Object, @Nullable Throwable> {
    void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error) throws Exception;

    @Override
    default void accept(@Nullable Object result, @Nullable Throwable error) {
        @Nullable Object[] thread = ThreadHookState.thread();
        Object busy = thread[ThreadHookState.BUSY];
        thread[ThreadHookState.BUSY] = thread;
        try {
            exit(thread, result, error);
        } catch (Throwable thrown) {
            ThreadHookState.report(thrown);
        } finally {
            thread[ThreadHookState.BUSY] = busy;
        }
    }
}

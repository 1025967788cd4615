package dev.telltale.internal.agent.hook;

import org.jspecify.annotations.Nullable;

/** An exit hook that chooses what the woven method returns. Its entry hook must say {@link EntryHook#replacesResult}. */
public interface ResultReplacingHook extends ExitHook {
    /** Runs in place of {@link #exit} when the method returns. What it gives must fit the method's return type. */
    @Nullable
    Object replace(@Nullable Object[] thread, @Nullable Object result) throws Exception;

    /** Runs only when the method throws. */
    @Override
    default void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error) throws Exception {}
}

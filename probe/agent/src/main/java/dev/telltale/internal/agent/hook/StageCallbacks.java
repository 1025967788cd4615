package dev.telltale.internal.agent.hook;

import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Waits for the stage that a method returned, without changing what its caller gets. */
public final class StageCallbacks {
    private StageCallbacks() {}

    /** Runs the ending with the stage's value or error; at once, with neither, if the stage takes no callbacks. */
    public static void whenDone(CompletionStage<?> stage, ExitHook ending) {
        try {
            stage.whenComplete((value, error) -> ending.accept(value, unwrap(error)));
        } catch (RuntimeException unsupported) {
            ending.accept(null, null);
        }
    }

    private static @Nullable Throwable unwrap(@Nullable Throwable error) {
        return error instanceof CompletionException && error.getCause() != null ? error.getCause() : error;
    }
}

package dev.telltale.internal.traced;

import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.woven.KotlinContinuations;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One call of a traced suspend function. If the function suspends, this listens for its outcome and ends the span. */
final class SuspendCall implements Function<@Nullable Object, @Nullable Object> {
    /** The current span while the function's own code runs. */
    final @Nullable SpanScope scope;

    /** The thread that is running the function's code, or null while it is suspended. */
    volatile @Nullable Thread runningOn;

    private final KotlinContinuations continuations;
    private final Object call;
    private final boolean recordsResult;

    SuspendCall(KotlinContinuations continuations, Object call, @Nullable SpanScope scope, boolean recordsResult) {
        this.continuations = continuations;
        this.call = call;
        this.scope = scope;
        this.recordsResult = recordsResult;
    }

    @Override
    public @Nullable Object apply(@Nullable Object outcome) {
        try {
            Throwable error = continuations.failureOf(outcome);
            if (error == null) {
                returned(outcome);
            } else {
                threw(error);
            }
        } catch (Throwable reportingFailed) {
            // The caller must be resumed with the function's own outcome, even if the span is lost.
        }
        return outcome;
    }

    void returned(@Nullable Object result) {
        Tracing.end(result, call, recordsResult);
    }

    void threw(Throwable error) {
        Tracing.threw(error, call);
    }
}

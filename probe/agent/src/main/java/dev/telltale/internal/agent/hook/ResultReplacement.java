package dev.telltale.internal.agent.hook;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What woven code keeps during a call whose result may be replaced. After an error, the result stays as it is. */
final class ResultReplacement implements ExitHook, UnaryOperator<@Nullable Object> {
    private final ExitHook hook;
    private final @Nullable FaultSwitch faults;

    ResultReplacement(ExitHook hook, @Nullable FaultSwitch faults) {
        this.hook = hook;
        this.faults = faults;
    }

    @Override
    public void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error) throws Exception {
        (faults == null ? hook : faults.guard(hook)).exit(thread, result, error);
    }

    @Override
    public @Nullable Object apply(@Nullable Object result) {
        if (!(hook instanceof ResultReplacingHook replacing)) {
            accept(result, null);
            return result;
        }
        @Nullable Object[] thread = ThreadHookState.thread();
        Object busy = thread[ThreadHookState.BUSY];
        thread[ThreadHookState.BUSY] = thread;
        try {
            return replacing.replace(thread, result);
        } catch (Throwable thrown) {
            if (faults == null) {
                ThreadHookState.report(thrown);
            } else {
                faults.report(thrown);
            }
            return result;
        } finally {
            thread[ThreadHookState.BUSY] = busy;
        }
    }
}

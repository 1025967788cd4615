package dev.telltale.internal.agent.span;

import dev.telltale.Event;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one trace wants from one method.
 *
 * @param target as the user wrote it, or empty
 * @param receivers the classes whose instances count, where the method is inherited by others too
 * @param filter null if every call is wanted
 * @param depth how many levels of its callees are followed
 * @param followed whether it counts only beneath another traced call that has depth left
 */
public record CaptureOptions(
        String target,
        @Nullable Predicate<Class<?>> receivers,
        @Nullable Predicate<Event> filter,
        boolean args,
        boolean result,
        int depth,
        boolean followed) {
    public static final CaptureOptions PLAIN = new CaptureOptions("", null, null, false, false, 0, false);
    public static final CaptureOptions FOLLOWED = new CaptureOptions("", null, null, false, false, 0, true);

    public CaptureOptions forTarget(String text) {
        return new CaptureOptions(text, receivers, filter, args, result, depth, followed);
    }

    public CaptureOptions onlyFor(Predicate<Class<?>> classes) {
        return new CaptureOptions(target, classes, filter, args, result, depth, followed);
    }

    /** Whether a call on this object is traced in its own right. */
    boolean targets(@Nullable Object self) {
        return !followed && (receivers == null || (self != null && receivers.test(self.getClass())));
    }
}

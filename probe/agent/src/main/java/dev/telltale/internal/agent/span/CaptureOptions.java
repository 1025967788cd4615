package dev.telltale.internal.agent.span;

import dev.telltale.Event;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one trace wants from one method.
 *
 * @param target as the user wrote it, or empty
 * @param receivers the classes whose calls are traced, if other classes inherit the method too
 * @param filter null if every call is wanted
 * @param depth how many levels of its callees are followed
 * @param followed whether it is traced only inside another traced call, because of that call's depth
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

    /** Whether a call on this object is a target of the trace, and not only a callee of one. */
    boolean targets(@Nullable Object self) {
        return !followed && (receivers == null || (self != null && receivers.test(self.getClass())));
    }
}

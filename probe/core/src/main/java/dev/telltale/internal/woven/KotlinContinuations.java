package dev.telltale.internal.woven;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Works with the continuations of Kotlin's suspend functions, without a dependency on Kotlin.
 *
 * <p>A suspend function takes its caller's continuation as a last parameter. It either returns its result, or returns
 * {@link #suspendedMarker} and later resumes the continuation with the result.
 */
public final class KotlinContinuations {
    /** How many callers {@link #nearestListener} looks at. */
    private static final int MAX_CALLERS = 64;

    private final Object suspendedMarker;
    private final Class<?> failureType;
    private final Class<?> stackFrameType;
    private final MethodHandle exceptionOfFailure;
    private final MethodHandle callerFrame;
    private final MethodHandle newContinuation;
    private final MethodHandle intercepted;
    private final MethodHandle resumeWith;

    /**
     * @param user the woven class's own look-up, in whose package a hidden continuation class is defined
     * @param continuation Kotlin's {@code Continuation} interface, which may have been relocated by shading
     */
    public KotlinContinuations(MethodHandles.Lookup user, Class<?> continuation)
            throws ReflectiveOperationException, IOException {
        Class<?> singletons = kotlinClass(continuation, "coroutines.intrinsics.CoroutineSingletons");
        suspendedMarker = singletons.getField("COROUTINE_SUSPENDED").get(null);
        failureType = kotlinClass(continuation, "Result$Failure");
        exceptionOfFailure = user.findGetter(failureType, "exception", Throwable.class);
        stackFrameType = kotlinClass(continuation, "coroutines.jvm.internal.CoroutineStackFrame");
        callerFrame = user.findVirtual(stackFrameType, "getCallerFrame", MethodType.methodType(stackFrameType));
        resumeWith = user.findVirtual(continuation, "resumeWith", MethodType.methodType(void.class, Object.class));

        // A proxy would not do: Kotlin resumes a continuation on its dispatcher only if it extends this class.
        Class<?> base = kotlinClass(continuation, "coroutines.jvm.internal.ContinuationImpl");
        intercepted = user.findVirtual(base, "intercepted", MethodType.methodType(continuation));
        String name = user.lookupClass().getName() + "$TelltaleContinuation";
        MethodHandles.Lookup defined = user.defineHiddenClass(ContinuationClassFile.of(name, base, continuation), true);
        newContinuation = defined.findConstructor(
                defined.lookupClass(), MethodType.methodType(void.class, continuation, Function.class));
    }

    /** What a suspend function returns when its result will come later. */
    public Object suspendedMarker() {
        return suspendedMarker;
    }

    /**
     * Returns a continuation to pass in place of the caller's. When it is resumed, the listener gets the outcome: a value,
     * or a {@link #failureOf failure}. The caller is then resumed with what the listener returns, unless that is the
     * {@link #suspendedMarker}.
     */
    public Object withListener(Object caller, Function<@Nullable Object, @Nullable Object> listener) throws Throwable {
        return newContinuation.invoke(caller, listener);
    }

    /** The exception in an outcome, or null if the outcome is a value. */
    public @Nullable Throwable failureOf(@Nullable Object outcome) throws Throwable {
        return failureType.isInstance(outcome) ? (Throwable) exceptionOfFailure.invoke(outcome) : null;
    }

    /** Resumes the caller through its dispatcher. The suspend function must then return the marker. */
    public void resume(Object caller, @Nullable Object outcome) throws Throwable {
        resumeWith.invoke(intercepted.invoke(withListener(caller, Function.identity())), outcome);
    }

    /** The innermost listener of this type among a continuation and its callers, or null. */
    public <T> @Nullable T nearestListener(Object continuation, Class<T> type) throws Throwable {
        Object frame = continuation;
        for (int i = 0; i < MAX_CALLERS && stackFrameType.isInstance(frame); i++) {
            if (frame instanceof Supplier<?> ours && frame.getClass().isHidden() && type.isInstance(ours.get())) {
                return type.cast(ours.get());
            }
            frame = callerFrame.invoke(frame);
        }
        return null;
    }

    private static Class<?> kotlinClass(Class<?> continuation, String relativeName) throws ClassNotFoundException {
        String coroutines = continuation.getPackageName();
        String root = coroutines.substring(0, coroutines.lastIndexOf('.') + 1);
        return Class.forName(root + relativeName, false, continuation.getClassLoader());
    }
}

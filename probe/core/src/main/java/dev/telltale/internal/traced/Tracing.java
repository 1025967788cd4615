package dev.telltale.internal.traced;

import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.woven.KotlinContinuations;
import dev.telltale.internal.woven.LibraryStartup;
import java.io.IOException;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The entry points of woven code. Users' woven classes call them, so methods may be added but not changed.
 *
 * <p>A call is null while the method is off, a span if the options need nothing more, and otherwise a {@link TracedCall}.
 * The methods that run while it is off are small enough to be inlined anywhere.
 */
public final class Tracing {
    static final String RESULT = "result";

    private Tracing() {}

    /** Links the instruction that gives a method its site. The options are pairs of key and value. */
    public static CallSite link(MethodHandles.Lookup user, String unused, MethodType type, String... options) {
        LibraryStartup.ensureStarted();
        return new ConstantCallSite(MethodHandles.constant(type.returnType(), TracedSite.of(user, options)));
    }

    public static @Nullable Object open(Object site) {
        TracedSite traced = (TracedSite) site;
        return traced.isOn() ? traced.newCall() : null;
    }

    /** Adds metadata, and returns the call. */
    public static @Nullable Object put(@Nullable Object call, String key, @Nullable Object value) {
        if (call != null) {
            add(call, key, value);
        }
        return call;
    }

    /** Called after the arguments have been added. Returns the call. */
    public static Object start(Object call) {
        return call instanceof LiveSpan span ? span.start() : ((TracedCall) call).start();
    }

    /** @param recorded whether the result becomes metadata */
    public static void returned(@Nullable Object result, @Nullable Object call, boolean recorded) {
        if (call != null) {
            finish(result, call, recorded);
        }
    }

    public static void threw(Throwable error, @Nullable Object call) {
        try {
            if (call instanceof LiveSpan span) {
                span.fail(error);
            } else if (call != null) {
                ((TracedCall) call).end(null, error, false);
            }
        } catch (VirtualMachineError | LinkageError exhausted) {
            // The caller must get the method's own error, even when there is no stack left to report it.
        }
    }

    /** As {@link #link}, for a Kotlin suspend function. Its code calls the methods below that have "step" in their names. */
    public static CallSite linkSuspend(
            MethodHandles.Lookup user, String unused, MethodType type, Class<?> continuation, String... options)
            throws ReflectiveOperationException, IOException {
        LibraryStartup.ensureStarted();
        SuspendSite site = new SuspendSite(TracedSite.of(user, options), new KotlinContinuations(user, continuation));
        return new ConstantCallSite(MethodHandles.constant(type.returnType(), site));
    }

    /**
     * Returns a {@link SuspendStep}, or null while the function is off.
     *
     * @param label negative if Kotlin is resuming the function
     */
    public static @Nullable Object openStep(int label, Object site, @Nullable Object continuation) throws Throwable {
        SuspendSite suspend = (SuspendSite) site;
        return suspend.traced().isOn() && continuation != null
                ? SuspendStep.open(suspend, continuation, label < 0)
                : null;
    }

    /** As {@link #openStep}, but never starts a call. */
    public static @Nullable Object resumeStep(int label, Object site, @Nullable Object continuation) throws Throwable {
        return label < 0 ? openStep(label, site, continuation) : null;
    }

    /** Called after the arguments have been added. Returns the continuation that the body must use. */
    public static Object startStep(Object step, Object continuation, boolean recorded) throws Throwable {
        return ((SuspendStep) step).start(continuation, recorded);
    }

    public static void stepReturned(@Nullable Object result, @Nullable Object step) {
        if (step != null) {
            ((SuspendStep) step).returned(result);
        }
    }

    public static void stepThrew(Throwable error, @Nullable Object step) {
        if (step != null) {
            ((SuspendStep) step).threw(error);
        }
    }

    public static @Nullable Object box(boolean value, @Nullable Object call) {
        return call == null ? null : Boolean.valueOf(value);
    }

    public static @Nullable Object box(byte value, @Nullable Object call) {
        return call == null ? null : Byte.valueOf(value);
    }

    public static @Nullable Object box(char value, @Nullable Object call) {
        return call == null ? null : Character.valueOf(value);
    }

    public static @Nullable Object box(short value, @Nullable Object call) {
        return call == null ? null : Short.valueOf(value);
    }

    public static @Nullable Object box(int value, @Nullable Object call) {
        return call == null ? null : Integer.valueOf(value);
    }

    public static @Nullable Object box(long value, @Nullable Object call) {
        return call == null ? null : Long.valueOf(value);
    }

    public static @Nullable Object box(float value, @Nullable Object call) {
        return call == null ? null : Float.valueOf(value);
    }

    public static @Nullable Object box(double value, @Nullable Object call) {
        return call == null ? null : Double.valueOf(value);
    }

    private static void add(Object call, String key, @Nullable Object value) {
        if (call instanceof LiveSpan span) {
            span.putMetadata(key, value);
        } else if (call instanceof SuspendStep step) {
            step.put(key, value);
        } else {
            ((TracedCall) call).put(key, value);
        }
    }

    private static void finish(@Nullable Object result, Object call, boolean recorded) {
        if (result instanceof CompletionStage<?> stage) {
            finishLater(stage, call, recorded);
        } else {
            end(result, call, recorded);
        }
    }

    static void end(@Nullable Object result, Object call, boolean recorded) {
        if (call instanceof LiveSpan span) {
            if (recorded) {
                span.putMetadata(RESULT, result);
            }
            span.close();
        } else {
            ((TracedCall) call).end(result, null, recorded);
        }
    }

    static void leaveThread(Object call) {
        if (call instanceof LiveSpan span) {
            span.leaveThread();
        } else {
            ((TracedCall) call).leaveThread();
        }
    }

    private static void finishLater(CompletionStage<?> stage, Object call, boolean recorded) {
        leaveThread(call);
        BiConsumer<@Nullable Object, @Nullable Throwable> ending = (value, error) -> {
            if (error == null) {
                end(value, call, recorded);
            } else {
                Throwable cause = error instanceof CompletionException ? error.getCause() : null;
                threw(cause != null ? cause : error, call);
            }
        };
        try {
            stage.whenComplete(ending);
        } catch (RuntimeException refusesCallbacks) {
            end(null, call, false);
        }
    }
}

package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.start.WeakListener;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads Kotlin's continuations by reflection, because the agent cannot link against the program's Kotlin. The caches hold
 * only JDK types, so they do not keep the agent's class loader alive. That is why the library's {@code KotlinContinuations}
 * cannot be used here. It also needs a look-up that only a woven class can give.
 */
final class Continuations {
    private static final String BASE = "kotlin.coroutines.jvm.internal.BaseContinuationImpl";
    /** It stands between a flow and its collector, and has another caller for each value. */
    private static final String FLOW_COLLECTOR = "kotlinx.coroutines.flow.internal.SafeCollector";

    private static final int MAX_CALLERS_SEARCHED = 64;

    /** By state machine: the field that says where it goes on. */
    private static final ClassValue<Optional<Field>> LABELS = new ClassValue<>() {
        @Override
        protected Optional<Field> computeValue(Class<?> type) {
            try {
                return baseOf(type) == null ? Optional.empty() : Optional.of(open(type.getDeclaredField("label")));
            } catch (NoSuchFieldException noStateMachine) {
                return Optional.empty();
            }
        }
    };

    /** By continuation: the method that returns its caller's continuation. */
    private static final ClassValue<Optional<Method>> CALLERS = new ClassValue<>() {
        @Override
        protected Optional<Method> computeValue(Class<?> type) {
            Class<?> base = baseOf(type);
            try {
                if (type.getName().equals(FLOW_COLLECTOR)) {
                    return Optional.of(type.getMethod("getCallerFrame"));
                }
                return base == null ? Optional.empty() : Optional.of(base.getMethod("getCompletion"));
            } catch (NoSuchMethodException e) {
                throw new IllegalStateException(e);
            }
        }
    };

    private Continuations() {}

    /** Whether a function returned the marker that says it will give its result later. */
    static boolean isSuspended(@Nullable Object returned) {
        return returned instanceof Enum<?> marker
                && marker.name().equals("COROUTINE_SUSPENDED")
                && marker.getDeclaringClass().getName().equals("kotlin.coroutines.intrinsics.CoroutineSingletons");
    }

    /** Whether a function is entered to go on with an earlier call. Its state machine then sets the label's sign bit. */
    static boolean isResuming(Object continuation) throws IllegalAccessException {
        Optional<Field> label = LABELS.get(continuation.getClass());
        return label.isPresent() && label.get().getInt(continuation) < 0;
    }

    /** The error in the {@code kotlin.Result} that a continuation is resumed with, or null if it holds a value. */
    static @Nullable Throwable failure(@Nullable Object result) throws ReflectiveOperationException {
        return result != null && result.getClass().getName().equals("kotlin.Result$Failure")
                ? (Throwable) result.getClass().getField("exception").get(result)
                : null;
    }

    /** A continuation that shows the result to the listener, and then resumes the given one with what that returns. */
    static Object observe(Object continuation, WeakListener listener) throws ReflectiveOperationException {
        Constructor<?> constructor = ObservingContinuation.constructorFor(continuation.getClass());
        return constructor.newInstance(continuation, listener);
    }

    /** The listener of the nearest continuation from {@link #observe} among this one's callers, or null. */
    static @Nullable Object nearestListener(Object continuation) throws ReflectiveOperationException {
        Object current = continuation;
        for (int i = 0; current != null && i < MAX_CALLERS_SEARCHED; i++) {
            Object listener = listener(current);
            if (listener != null) {
                return listener;
            }
            current = caller(current);
        }
        return null;
    }

    /** What listens to a continuation from {@link #observe}; null for any other object. */
    static @Nullable Object listener(Object continuation) {
        return continuation.getClass().getName().equals(ObservingContinuation.NAME)
                        && ((Supplier<?>) continuation).get() instanceof WeakListener listener
                ? listener.target()
                : null;
    }

    /** The continuation that gets this one's result. Null unless this one is a frame of a suspend function. */
    static @Nullable Object caller(Object continuation) throws ReflectiveOperationException {
        Optional<Method> caller = CALLERS.get(continuation.getClass());
        return caller.isPresent() ? caller.get().invoke(continuation) : null;
    }

    private static @Nullable Class<?> baseOf(Class<?> type) {
        Class<?> base = type;
        while (base != null && !base.getName().equals(BASE)) {
            base = base.getSuperclass();
        }
        return base;
    }

    /** The package of a named module is opened to the agent alone. */
    private static Field open(Field field) {
        if (!field.trySetAccessible()) {
            Class<?> owner = field.getDeclaringClass();
            try {
                Method addOpens = Module.class.getDeclaredMethod("implAddOpens", String.class, Module.class);
                addOpens.setAccessible(true);
                addOpens.invoke(owner.getModule(), owner.getPackageName(), Continuations.class.getModule());
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
            field.setAccessible(true);
        }
        return field;
    }
}

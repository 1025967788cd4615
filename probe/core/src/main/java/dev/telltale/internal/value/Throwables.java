package dev.telltale.internal.value;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a throwable through the JDK's own methods, and never calls one that the application has overridden. */
public final class Throwables {
    private static final JdkMethod MESSAGE = new JdkMethod("getMessage", String.class);
    private static final JdkMethod CAUSE = new JdkMethod("getCause", Throwable.class);
    private static final JdkMethod STACK = new JdkMethod("getStackTrace", StackTraceElement[].class);

    private Throwables() {}

    /** The message given to its constructor; "" for none. */
    public static String message(Throwable thrown) {
        return MESSAGE.call(thrown) instanceof String message ? Values.clip(message) : "";
    }

    /** Its class and message. */
    public static String summary(Throwable thrown) {
        String message = message(thrown);
        return thrown.getClass().getName() + (message.isEmpty() ? "" : ": " + message);
    }

    /** Its frames and causes, a line each. The lines are made when they are first read. */
    public static List<String> stackLines(Throwable thrown) {
        return new StackLines(thrown);
    }

    static @Nullable Throwable cause(Throwable thrown) {
        return (Throwable) CAUSE.call(thrown);
    }

    static StackTraceElement[] frames(Throwable thrown) {
        return STACK.call(thrown) instanceof StackTraceElement[] frames ? frames : new StackTraceElement[0];
    }

    /**
     * For each class, a handle that calls the nearest JDK implementation of one method, as {@code super.method()}
     * would.
     */
    private static final class JdkMethod extends ClassValue<Optional<MethodHandle>> {
        private final String name;
        private final MethodType signature;

        JdkMethod(String name, Class<?> result) {
            this.name = name;
            this.signature = MethodType.methodType(result);
        }

        @Nullable
        Object call(Throwable thrown) {
            Optional<MethodHandle> method = get(thrown.getClass());
            try {
                return method.isPresent() ? (Object) method.get().invokeExact(thrown) : null;
            } catch (Throwable unreadable) {
                return null;
            }
        }

        @Override
        protected Optional<MethodHandle> computeValue(Class<?> type) {
            try {
                MethodHandle method;
                if (ClassShape.isJdk(type.getMethod(name).getDeclaringClass())) {
                    method = MethodHandles.publicLookup().findVirtual(Throwable.class, name, signature);
                } else {
                    Class<?> topmost = type;
                    while (!ClassShape.isJdk(topmost.getSuperclass())) {
                        topmost = topmost.getSuperclass();
                    }
                    method = MethodHandles.privateLookupIn(topmost, MethodHandles.lookup())
                            .findSpecial(topmost.getSuperclass(), name, signature, topmost);
                }
                return Optional.of(method.asType(MethodType.methodType(Object.class, Throwable.class)));
            } catch (ReflectiveOperationException | RuntimeException | LinkageError closed) {
                return Optional.empty();
            }
        }
    }
}

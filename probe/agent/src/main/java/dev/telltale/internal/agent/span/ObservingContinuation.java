package dev.telltale.internal.agent.span;

import dev.telltale.internal.woven.ContinuationClassFile;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;

/**
 * Defines the continuation that reports when a suspended call ends, once for each copy of Kotlin.
 *
 * <p>It must extend {@code ContinuationImpl}. Kotlin hands only those to the coroutine's dispatcher, so with a plain proxy
 * a function that ends in another suspending call would go on on the wrong thread.
 */
final class ObservingContinuation {
    static final String NAME = "dev.telltale.internal.woven.ObservingContinuation";

    private static final String PARENT = "kotlin.coroutines.jvm.internal.ContinuationImpl";
    private static final String CONTINUATION = "kotlin.coroutines.Continuation";

    private static final ClassValue<Constructor<?>> CONSTRUCTORS = new ClassValue<>() {
        @Override
        protected Constructor<?> computeValue(Class<?> type) {
            try {
                Class<?> parent = Class.forName(PARENT, false, type.getClassLoader());
                return parent == type ? define(parent) : get(parent);
            } catch (ReflectiveOperationException | IOException e) {
                throw new IllegalStateException(e);
            }
        }
    };

    private ObservingContinuation() {}

    /** The constructor takes the continuation to resume, and a function that gets the {@code kotlin.Result} and returns it. */
    static Constructor<?> constructorFor(Class<?> continuationType) {
        return CONSTRUCTORS.get(continuationType);
    }

    /** The loader is of a JDK class, because Kotlin's classes keep it, and must not keep the agent. */
    private static Constructor<?> define(Class<?> parent) throws ReflectiveOperationException, IOException {
        ClassLoader kotlin = parent.getClassLoader();
        byte[] bytes = ContinuationClassFile.of(NAME, parent, Class.forName(CONTINUATION, false, kotlin));
        Method defineClass =
                ClassLoader.class.getDeclaredMethod("defineClass", String.class, byte[].class, int.class, int.class);
        defineClass.setAccessible(true);
        Class<?> defined =
                (Class<?>) defineClass.invoke(new URLClassLoader(new URL[0], kotlin), NAME, bytes, 0, bytes.length);
        Constructor<?> constructor = defined.getConstructors()[0];
        constructor.setAccessible(true);
        return constructor;
    }
}

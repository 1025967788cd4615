package dev.telltale;

import dev.telltale.internal.decorator.AdviceReplacements;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Decorator} does around a method.
 *
 * <pre>{@code
 * class RetryAdvice implements Advice<Retry> {
 *     public Object around(Call<Retry> call) throws Throwable {
 *         for (int attempt = 1; ; attempt++) {
 *             try {
 *                 return call.proceed();
 *             } catch (IOException e) {
 *                 if (attempt == call.annotation().times()) throw e;
 *             }
 *         }
 *     }
 * }
 * }</pre>
 *
 * <p>Each decorated method gets one instance, made at its first call and shared by all threads and objects. If it cannot
 * be made, the call fails and the body does not run. Advice always runs, whether or not anyone is watching. On a Kotlin suspend function, it must return what {@code proceed} returns, which may be the marker of a suspension.
 */
@FunctionalInterface
public interface Advice<A extends Annotation> {
    /**
     * Runs in place of the method. It may proceed once, many times or never. What it throws reaches the caller as it is.
     *
     * @return the method's result, boxed if that is primitive; ignored for a void method
     */
    @Nullable
    Object around(Call<A> call) throws Throwable;

    /**
     * For tests: runs other advice wherever the decorator is used, on every thread, until the result is closed.
     *
     * @throws IllegalArgumentException if the annotation is no decorator
     */
    static <A extends Annotation> Replacement replace(Class<A> decorator, Advice<A> advice) {
        return AdviceReplacements.add(decorator, advice);
    }

    /** For tests: as {@link #replace}, with advice that only proceeds. */
    static <A extends Annotation> Replacement bypass(Class<A> decorator) {
        return replace(decorator, Call::proceed);
    }

    /** One call of a decorated method. It never changes, so it may be kept, and may proceed on any thread. */
    interface Call<A extends Annotation> {
        /** The annotation, from the method or its class. */
        A annotation();

        /** The decorated method, which also gives its {@link Method#getDeclaringClass() class}. */
        Method method();

        /** The object that was called; null for a static method. */
        @Nullable
        Object target();

        /** As in the source; {@code arg0} and so on if the class was compiled without names or the processor. */
        List<String> parameterNames();

        /** The arguments, boxed, in an unmodifiable list. */
        List<@Nullable Object> arguments();

        /**
         * One argument, boxed.
         *
         * @throws IllegalArgumentException if the method has no such parameter
         */
        @Nullable
        Object argument(String parameterName);

        /** Runs the next decorator or the body, and returns its result: null for a void method. */
        @Nullable
        Object proceed() throws Throwable;

        /**
         * As {@link #proceed()}, with other arguments.
         *
         * @throws IllegalArgumentException if they do not fit the parameters
         */
        @Nullable
        Object proceedWith(@Nullable Object... arguments) throws Throwable;
    }

    /** Ends a replacement. Where several are open for one decorator, the newest applies. */
    interface Replacement extends AutoCloseable {
        @Override
        void close();
    }
}

package dev.telltale;

import dev.telltale.internal.decorator.MemoizeAdvice;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A {@link Decorator} that remembers a method's results by its arguments, and by the object that was called.
 *
 * <pre>{@code
 * @Memoize
 * static BigInteger fibonacci(int n) {
 *     return n < 2 ? BigInteger.valueOf(n) : fibonacci(n - 1).add(fibonacci(n - 2));
 * }
 * }</pre>
 *
 * <p>Arguments are compared with {@code equals}, and arrays by their contents. Arrays, lists, sets and maps are copied; other arguments must not change after the call. Null is remembered; a throw, or a {@link
 * java.util.concurrent.CompletionStage} that fails, is not. Threads that ask for the same result wait for the first of
 * them, but for five seconds at most, so that the cache cannot cause a deadlock. No lock is held while the body runs.
 *
 * <p>Each call emits {@code .hit} or {@code .miss} under the {@link #value name}, with the metadata {@code method} and
 * {@code arguments}.
 */
@Documented
@Decorator(MemoizeAdvice.class)
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Memoize {
    /** What comes before {@code .hit} and {@code .miss}. */
    String value() default "telltale.memoize";

    /** How many results one method keeps, over all objects. The least recently used goes first. */
    int maxSize() default 1_024;

    /**
     * Classes that supply results to start with, which are never evicted. A key is the argument, or a {@link
     * java.util.List} of the arguments if there is not exactly one.
     */
    Class<? extends Supplier<? extends Map<?, ?>>>[] seed() default {};
}

package dev.telltale;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Ties an annotation of yours to the {@link Advice} that runs around the methods it marks.
 *
 * <pre>{@code
 * @Decorator(RetryAdvice.class)
 * @Retention(RetentionPolicy.RUNTIME)
 * @interface Retry { int times() default 3; }
 * }</pre>
 *
 * <p>The annotation needs run-time retention, and does nothing until its class is woven. Several compose, with {@link
 * Traced} too, the topmost outermost. One on a class covers the same methods as {@code Traced} would, and generated ones too, and runs before their own annotations; a method that has the same annotation keeps only its own.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.ANNOTATION_TYPE)
public @interface Decorator {
    /** A class with a constructor that takes nothing. */
    Class<? extends Advice<?>> value();
}

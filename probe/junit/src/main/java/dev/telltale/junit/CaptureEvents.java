package dev.telltale.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Captures the events of a test, or of each test in a class. Test methods, and their {@code @BeforeEach} and
 * {@code @AfterEach} methods, take them as a {@link CapturedEvents} parameter.
 *
 * <pre>{@code
 * @Test
 * @CaptureEvents
 * void secondLookUpComesFromTheCache(CapturedEvents events) {
 *     prices.of("tea");
 *     prices.of("tea");
 *     events.assertSeen(1, event("shop.cache.hit").with("key", "tea"));
 * }
 * }</pre>
 *
 * <p>A test owns what its thread emits, and what is emitted by work that it hands on through {@code
 * Telltale.propagating}. Tests may therefore run in parallel on the same names. Every event is on while a test runs, and
 * the handler that captures is detached when the test ends, however it ends.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(CaptureExtension.class)
public @interface CaptureEvents {
    /**
     * Also captures events that no test owns, such as those on the threads of an embedded server. Such a test should
     * not run beside others that cause the same events: mark it {@code @Isolated}.
     */
    boolean unowned() default false;
}

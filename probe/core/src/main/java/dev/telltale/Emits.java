package dev.telltale;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares an event or a span that the annotated code emits.
 *
 * <pre>{@code
 * @Emits(value = "shop.cache.hit", description = "A price came from memory",
 *         measurements = @Emits.Field(name = "bytes", type = long.class))
 * @Emits(value = "shop.db.query", span = true)
 * class Prices { ... }
 * }</pre>
 *
 * <p>{@code telltale-processor} indexes it, so the registry lists the name before the class is loaded, and a console
 * lists it from the jar. It emits nothing itself, and needs no weaving.
 */
@Documented
@Repeatable(Emits.List.class)
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.FIELD, ElementType.PACKAGE})
public @interface Emits {
    /** The event's name, or the span's prefix. */
    String value();

    /** Declares {@code .start}, {@code .stop} and {@code .exception}. The measurements are those of {@code .stop}. */
    boolean span() default false;

    String description() default "";

    /** The numbers that each event carries. */
    Field[] measurements() default {};

    Field[] metadata() default {};

    /** A measurement or a metadata key. */
    @Documented
    @Retention(RetentionPolicy.CLASS)
    @Target({})
    @interface Field {
        String name();

        /** A measurement's type must be a number. By default none is stated. */
        Class<?> type() default void.class;

        String description() default "";
    }

    /** The compiler's container for repeated annotations. */
    @Documented
    @Retention(RetentionPolicy.CLASS)
    @Target({ElementType.TYPE, ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.FIELD, ElementType.PACKAGE})
    @interface List {
        Emits[] value();
    }
}

package dev.telltale;

import java.lang.System.Logger.Level;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Makes each call of a method a span, with the arguments as metadata.
 *
 * <pre>{@code
 * @Traced("shop.checkout")
 * Receipt checkout(Cart cart) { ... }
 * }</pre>
 *
 * <p>It takes effect when the class is woven: by {@code telltale-maven-plugin}, {@code telltale weave} or the agent. The
 * code goes into the method itself, so private, static and self-called methods work, and exceptions and stack traces are
 * as they were. If the method returns a {@link java.util.concurrent.CompletionStage}, the call ends when that completes,
 * and its value is the result. While nobody would get the events, a call reads no clock and allocates nothing.
 *
 * <p><b>On a class</b> it covers each method with a body that the class declares, but not constructors, an enum's {@code
 * values} and {@code valueOf}, a record's accessors, {@code equals}, {@code hashCode} and {@code toString}, or methods that Lombok or Kotlin generates. A method's
 * own annotation overrides the elements that it sets.
 *
 * <p><b>Functions</b> are classes with a constructor that takes nothing. They run on the calling thread, or the one that
 * completes the stage, and only while the method is on. If one throws, the caller sees nothing, the first such fault is
 * logged, and the values that it was given are left out.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Traced {
    /**
     * The whole name; on a class, what comes before each method's name. By default it is the {@link Defaults#prefix
     * prefix}, the {@link #service} and the method in snake case, such as {@code shop.cart_service.add_item}.
     */
    String value() default "";

    /** Replaces the class in an inferred name. */
    String service() default "";

    /** What the registry says of it. By default, the first sentence of the method's Javadoc. */
    String description() default "";

    /** False leaves the method as it was compiled. That exempts one method of a traced class. */
    boolean enabled() default true;

    /** Emits one event, with the measurement {@code duration}, on return, in place of a span. A throw emits nothing. */
    boolean oneShot() default false;

    /** The parameters that become metadata, by name: {@code "*"} for all, {@code {}} for none. */
    String[] arguments() default "*";

    /** Adds the returned value as {@code result}. */
    boolean result() default false;

    /** Local variables to add as they stand at return. One that is out of scope at a return is left out there. */
    String[] locals() default {};

    /** Adds the calling thread's name as {@code thread}. */
    boolean thread() default false;

    /** Adds the method's class, name, file and line as {@code location}. */
    boolean location() default false;

    /** Turns the chosen arguments into the metadata that stands for them. It may change the map that it is given. */
    Class<? extends UnaryOperator<Map<String, Object>>>[] mapArguments() default {};

    /** Turns the result into the value of {@code result}, and implies {@link #result}. */
    Class<? extends Function<?, ?>>[] mapResult() default {};

    /**
     * Reshapes all the metadata, after the other functions. For a span it runs at the start, and again on return if there
     * is a result or a local to add.
     */
    Class<? extends UnaryOperator<Map<String, Object>>>[] mapMetadata() default {};

    /**
     * Emits only the calls whose result passes each test. A span's start is held back until the result is known, and a
     * span that fails is always emitted. If other spans or events lie inside a call that is left out, the span {@code
     * telltale.held_back.NAME} takes its place, with none of its fields, so that they still have a parent.
     */
    Class<? extends Predicate<?>>[] when() default {};

    /** The method is off below the threshold {@code telltale.level}, and is not woven below the build's level. Log handlers use this level too. */
    Level level() default Level.INFO;

    /** Names a throttle group, whose methods share one interval. They must agree on its length and on {@link #keep}. */
    String throttle() default "";

    /** The length of the throttle's interval, which begins with a call. */
    long throttleMillis() default 1_000;

    /**
     * Which calls of an interval are emitted. The event {@code telltale.throttled} counts the others. A call that waits
     * for the interval's end has a stand-in, as under {@link #when}, and comes later with no children. The program's exit
     * ends the interval.
     */
    Keep keep() default Keep.FIRST;

    /** What a throttle lets through. */
    enum Keep {
        /** The first call, at once. */
        FIRST,
        /** The last call, when the interval ends. */
        LAST,
        /** Every call, together, when the interval ends. */
        ALL
    }

    /**
     * Settings for a package and all below it, in {@code package-info.java}. The nearest annotated package applies.
     *
     * <pre>{@code
     * @Traced.Defaults(prefix = "shop", mapMetadata = Redact.class)
     * package com.acme.shop;
     * }</pre>
     */
    @Documented
    @Retention(RetentionPolicy.CLASS)
    @Target(ElementType.PACKAGE)
    @interface Defaults {
        /** The first segments of each inferred name. */
        String prefix() default "";

        /** Applies where {@link Traced#mapArguments} is not set. */
        Class<? extends UnaryOperator<Map<String, Object>>>[] mapArguments() default {};

        /** Applies where {@link Traced#result} is true and {@link Traced#mapResult} is not set. */
        Class<? extends Function<?, ?>>[] mapResult() default {};

        /** Applies where {@link Traced#mapMetadata} is not set. */
        Class<? extends UnaryOperator<Map<String, Object>>>[] mapMetadata() default {};
    }
}

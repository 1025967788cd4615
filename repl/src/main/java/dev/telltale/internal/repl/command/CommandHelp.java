package dev.telltale.internal.repl.command;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The text and examples that {@code help COMMAND} shows for a {@link CommandAction}. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface CommandHelp {
    /** Paragraphs, in which `backticks` mark what to type. */
    String[] text() default {};

    /** Whole command lines, each perhaps followed by " # " and what it does. A test parses them all. */
    String[] examples();
}

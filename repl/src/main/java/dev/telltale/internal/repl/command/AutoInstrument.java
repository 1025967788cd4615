package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a command that switches the ready spans on by itself, which {@link Watch#start} then does. Its help lists
 * {@code --no-instrument}. In the REPL the policy is not used, because connecting has already decided.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface AutoInstrument {
    Policy value();
}

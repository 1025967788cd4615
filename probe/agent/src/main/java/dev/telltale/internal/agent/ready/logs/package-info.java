/** Log records of Logback, Log4j 2 and {@code java.util.logging}, as events inside their span. */
@NullMarked
package dev.telltale.internal.agent.ready.logs;

import org.jspecify.annotations.NullMarked;

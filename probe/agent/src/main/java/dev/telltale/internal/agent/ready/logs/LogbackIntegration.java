package dev.telltale.internal.agent.ready.logs;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import org.jspecify.annotations.Nullable;

/**
 * Logback. A record that has passed the logger's level and the turbo filters goes through {@code callAppenders} once, on
 * the thread that logs. Logback keeps the formatted message in the record, so asking for it costs nothing more.
 */
public final class LogbackIntegration {
    public static final Integration INTEGRATION =
            new Integration("logback", "Logback", IntegrationKind.LOGS, LogbackIntegration::install);

    private static final int[] LOWEST_OF_LEVELS = {40_000, 30_000, 20_000, 10_000};
    private static final ReflectiveMethod LEVEL = new ReflectiveMethod("getLevel", 0);
    private static final ReflectiveMethod NUMBER = new ReflectiveMethod("toInt", 0);
    private static final ReflectiveMethod LOGGER = new ReflectiveMethod("getLoggerName", 0);
    private static final ReflectiveMethod MESSAGE = new ReflectiveMethod("getFormattedMessage", 0);
    private static final ReflectiveMethod PROXY = new ReflectiveMethod("getThrowableProxy", 0);
    private static final ReflectiveMethod THROWABLE = new ReflectiveMethod("getThrowable", 0);

    private LogbackIntegration() {}

    private static void install(IntegrationSetup setup) {
        LogEvents events = new LogEvents(setup);
        HookAction logs = (thread, self, arguments) -> {
            Object record = arguments[0];
            Object level = record == null || !events.enabled() ? null : LEVEL.call(record);
            return record != null && level != null && NUMBER.call(level) instanceof Integer severity
                    ? new Call(events, record, LogLevel.of(severity, LOWEST_OF_LEVELS)).begin(thread)
                    : null;
        };
        setup.weave(
                new MethodMatchRule().add("ch.qos.logback.classic.Logger", HookAction.hook(logs), "callAppenders("));
    }

    private static final class Call extends LogCall {
        private final Object record;

        Call(LogEvents events, Object record, LogLevel level) {
            super(events, record, level);
            this.record = record;
        }

        @Override
        @Nullable
        Object logger() throws ReflectiveOperationException {
            return LOGGER.call(record);
        }

        @Override
        @Nullable
        Object message() throws ReflectiveOperationException {
            return MESSAGE.call(record);
        }

        /** A record that was received from another program has only a description of its exception. */
        @Override
        @Nullable
        Throwable error() throws ReflectiveOperationException {
            Object proxy = PROXY.call(record);
            return THROWABLE.existsOn(proxy) ? (Throwable) THROWABLE.call(proxy) : null;
        }
    }
}

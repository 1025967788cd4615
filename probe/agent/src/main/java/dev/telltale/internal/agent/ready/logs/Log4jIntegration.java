package dev.telltale.internal.agent.ready.logs;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * Log4j 2, where its core does the logging. The hooks are on the loggers, because with asynchronous ones everything later
 * runs on another thread. Log4j reuses its messages and does not keep their text, so it is copied as Log4j formats it.
 */
public final class Log4jIntegration {
    public static final Integration INTEGRATION =
            new Integration("log4j", "Log4j 2", IntegrationKind.LOGS, Log4jIntegration::install);

    private static final String PACKAGE = "org.apache.logging.log4j.";
    private static final String LOG = "log(Lorg/apache/logging/log4j/Level;Lorg/apache/logging/log4j/Marker;"
            + "Ljava/lang/String;Ljava/lang/StackTraceElement;";
    private static final String LOG_MESSAGE = "logMessage(Ljava/lang/String;Lorg/apache/logging/log4j/Level;";

    /** Log4j's numbers, negated, because there a smaller one is more severe. */
    private static final int[] LOWEST_OF_LEVELS = {-200, -300, -400, -500};

    private static final ReflectiveMethod NUMBER = new ReflectiveMethod("intLevel", 0);
    private static final ReflectiveMethod NAME = new ReflectiveMethod("getName", 0);
    private static final ReflectiveMethod TEXT = new ReflectiveMethod("getFormattedMessage", 0);

    private Log4jIntegration() {}

    private static void install(IntegrationSetup setup) {
        LogEvents events = new LogEvents(setup);
        setup.weave(new MethodMatchRule()
                .add(PACKAGE + "core.Logger", HookAction.hook(logs(events, 1)), LOG_MESSAGE)
                .addIfPresent(PACKAGE + "core.Logger", HookAction.hook(logs(events, 0)), LOG)
                .addIfPresent(
                        PACKAGE + "message.Message",
                        HookAction.hook((thread, self, arguments) ->
                                LogCall.formats(thread, self, text -> text instanceof String string ? string : "")),
                        "getFormattedMessage()")
                .addIfPresent(
                        PACKAGE + "message.Message",
                        HookAction.hook(Log4jIntegration::formatsInto),
                        "formatTo(Ljava/lang/StringBuilder;)"));
    }

    /** In both methods, the last arguments are the message and the exception. */
    private static HookAction logs(LogEvents events, int levelIndex) {
        return (thread, self, arguments) -> {
            Object message = arguments[arguments.length - 2];
            Object level = arguments[levelIndex];
            if (!events.enabled() || message == null || level == null || LogCall.isLogging(thread, message)) {
                return null;
            }
            int severity = NUMBER.call(level) instanceof Integer number ? -number : 0;
            Throwable error = (Throwable) arguments[arguments.length - 1];
            return new Call(events, LogLevel.of(severity, LOWEST_OF_LEVELS), self, message, error).begin(thread);
        };
    }

    private static @Nullable ExitHook formatsInto(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        if (!(arguments[0] instanceof StringBuilder buffer)) {
            return null;
        }
        int start = buffer.length();
        // One character over the limit is copied, so that the text is marked as cut.
        return LogCall.formats(
                thread,
                self,
                none -> buffer.substring(
                        Math.min(start, buffer.length()), Math.min(buffer.length(), start + Values.MAX_TEXT + 1)));
    }

    private static final class Call extends LogCall {
        private final @Nullable Object logger;
        private final Object message;
        private final @Nullable Throwable error;

        Call(LogEvents events, LogLevel level, @Nullable Object logger, Object message, @Nullable Throwable error) {
            super(events, message, level);
            this.logger = logger;
            this.message = message;
            this.error = error;
        }

        @Override
        @Nullable
        Object logger() throws ReflectiveOperationException {
            return NAME.call(logger);
        }

        @Override
        @Nullable
        Object message() throws ReflectiveOperationException {
            return TEXT.call(message);
        }

        @Override
        @Nullable
        Throwable error() {
            return error;
        }
    }
}

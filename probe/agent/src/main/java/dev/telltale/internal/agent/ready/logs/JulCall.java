package dev.telltale.internal.agent.ready.logs;

import dev.telltale.internal.agent.hook.ExitHook;
import java.text.MessageFormat;
import java.time.Duration;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Date;
import java.util.ResourceBundle;
import java.util.Set;
import java.util.UUID;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A record of {@code java.util.logging}. */
final class JulCall extends LogCall {
    /** SEVERE, WARNING, CONFIG and FINE. */
    private static final int[] LOWEST_OF_LEVELS = {1_000, 900, 700, 500};

    /** These pass records to another library, whose levels then decide. */
    private static final Set<String> BRIDGES =
            Set.of("org.slf4j.bridge.SLF4JBridgeHandler", "org.apache.logging.log4j.jul.Log4jBridgeHandler");

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\d");

    private final Logger logger;
    private final LogRecord record;

    private JulCall(LogEvents events, Logger logger, LogRecord record) {
        super(events, record, LogLevel.of(record.getLevel().intValue(), LOWEST_OF_LEVELS));
        this.logger = logger;
        this.record = record;
    }

    static @Nullable ExitHook enter(
            @Nullable Object[] thread, LogEvents events, @Nullable Object self, @Nullable Object argument) {
        return self instanceof Logger logger
                        && argument instanceof LogRecord record
                        && !isLogging(thread, record)
                        && logger.isLoggable(record.getLevel())
                ? new JulCall(events, logger, record).begin(thread)
                : null;
    }

    /** A filter is the program's code and is not asked again, so its records count only if they were formatted. */
    @Override
    boolean wasAccepted() {
        if (logger.getFilter() != null) {
            return false;
        }
        for (Logger each = logger; each != null; each = each.getUseParentHandlers() ? each.getParent() : null) {
            for (Handler handler : each.getHandlers()) {
                Level level = handler.getLevel();
                if (!BRIDGES.contains(handler.getClass().getName())
                        && handler.getFilter() == null
                        && (level == null
                                || level.intValue() <= record.getLevel().intValue())) {
                    return true;
                }
            }
        }
        return false;
    }

    @Override
    @Nullable
    Object logger() {
        return record.getLoggerName() != null ? record.getLoggerName() : logger.getName();
    }

    /** A handler may still format the record on its own thread, so no {@code toString} of the program is called here. */
    @Override
    @Nullable
    Object message() {
        String text = record.getMessage();
        Object[] parameters = record.getParameters();
        try {
            ResourceBundle bundle = record.getResourceBundle();
            if (text != null && bundle != null && bundle.containsKey(text)) {
                text = bundle.getString(text);
            }
            return text == null
                            || parameters == null
                            || !PLACEHOLDER.matcher(text).find()
                    ? text
                    : MessageFormat.format(
                            text, Arrays.stream(parameters).map(JulCall::plain).toArray());
        } catch (RuntimeException badPattern) {
            return text;
        }
    }

    @Override
    @Nullable
    Throwable error() {
        return record.getThrown();
    }

    private static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof Enum<?> constant) {
            return constant.name();
        }
        boolean simple = value instanceof String
                || value instanceof Number
                || value instanceof Boolean
                || value instanceof Character
                || value instanceof Date
                || value instanceof TemporalAccessor
                || value instanceof Duration
                || value instanceof UUID;
        return value == null || (simple && value.getClass().getClassLoader() == null)
                ? value
                : "<" + value.getClass().getName() + ">";
    }
}

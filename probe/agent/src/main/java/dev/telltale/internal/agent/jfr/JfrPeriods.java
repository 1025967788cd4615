package dev.telltale.internal.agent.jfr;

import java.io.IOException;
import java.text.ParseException;
import java.util.Map;
import java.util.Optional;
import jdk.jfr.Configuration;
import jdk.jfr.EventType;
import jdk.jfr.Period;

/**
 * Chooses how often a periodic event is taken. By default most are taken only when the recorder begins a new file, which
 * a quiet stream never does.
 */
final class JfrPeriods {
    /** Each one costs a full garbage collection, so it is never turned on. */
    static final String FULL_GC_EVENT = "jdk.ObjectCount";

    private static final String FOR_PROGRAM_EVENTS = "1 s";
    /** Longer, because some list every module or thread. */
    private static final String FOR_JDK_EVENTS = "10 s";

    private JfrPeriods() {}

    /** The value for the setting {@code period}, or empty if the event is not periodic. */
    static Optional<String> of(EventType type) {
        return type.getSettingDescriptors().stream()
                .filter(setting -> setting.getName().equals(Period.NAME))
                .findFirst()
                .map(setting -> choose(type.getName(), setting.getDefaultValue()));
    }

    private static String choose(String eventName, String declared) {
        boolean ofJdk = eventName.startsWith("jdk.");
        String period = ofJdk ? jdkDefaults().getOrDefault(eventName + "#" + Period.NAME, declared) : declared;
        if (!period.isEmpty() && period.charAt(0) >= '1' && period.charAt(0) <= '9') {
            return period;
        }
        return ofJdk ? FOR_JDK_EVENTS : FOR_PROGRAM_EVENTS;
    }

    /** The settings that the JDK recommends for continuous use. */
    private static Map<String, String> jdkDefaults() {
        try {
            return Configuration.getConfiguration("default").getSettings();
        } catch (IOException | ParseException leftOutOfThisRuntime) {
            return Map.of();
        }
    }
}

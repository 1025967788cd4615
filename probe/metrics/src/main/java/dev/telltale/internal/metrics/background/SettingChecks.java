package dev.telltale.internal.metrics.background;

import java.time.Duration;

/** Checks the ranges of settings, so that code and consoles get the same error messages. */
public final class SettingChecks {
    private static final Duration SHORTEST = Duration.ofMillis(1);
    private static final Duration LONGEST = Duration.ofDays(1);

    private SettingChecks() {}

    public static int range(String setting, int value, int least, int most) {
        if (value < least || value > most) {
            throw new IllegalArgumentException(setting + " is " + value + ". Give " + least + " to " + most + ".");
        }
        return value;
    }

    public static Duration time(String setting, Duration value) {
        if (value.compareTo(SHORTEST) < 0 || value.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException(setting + " must be from 1 ms to 24 hours.");
        }
        return value;
    }
}

package dev.telltale.internal.client.settings;

import java.nio.file.Path;

/** Where this user's settings are stored. */
public final class SettingsFolder {
    private SettingsFolder() {}

    /** {@code $XDG_CONFIG_HOME/telltale}, or else {@code ~/.config/telltale}. It may not exist yet. */
    public static Path locate() {
        String config = System.getenv().getOrDefault("XDG_CONFIG_HOME", "");
        String home = System.getenv().getOrDefault("HOME", "");
        Path base = config.isBlank()
                ? Path.of(home.isBlank() ? System.getProperty("user.home") : home, ".config")
                : Path.of(config);
        return base.resolve("telltale");
    }
}

package dev.telltale.internal.ui.view;

import atlantafx.base.theme.PrimerDark;
import atlantafx.base.theme.PrimerLight;
import dev.telltale.internal.client.discovery.OperatingSystem;
import java.util.Locale;
import java.util.Objects;
import javafx.application.Application;
import javafx.scene.Parent;
import javafx.scene.Scene;

/**
 * The light and dark themes. A stylesheet can tell them apart by the class {@code light} or {@code dark} on the root.
 */
public enum Theme {
    LIGHT,
    DARK;

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The theme that the user last chose. */
    public static Theme of(SavedLayout layout) {
        return layout.text("theme", "").equals(LIGHT.key()) ? LIGHT : DARK;
    }

    /** Loads the stylesheet. Call it before making any control, or JavaFX also loads its default one, which is slow. */
    public void load() {
        String sheet = (this == DARK ? new PrimerDark() : new PrimerLight()).getUserAgentStylesheet();
        if (!sheet.equals(Application.getUserAgentStylesheet())) {
            Application.setUserAgentStylesheet(sheet);
        }
    }

    public void apply(Scene scene) {
        load();
        Parent root = scene.getRoot();
        root.getStyleClass().removeAll(LIGHT.key(), DARK.key());
        root.getStyleClass().add(key());
        String base = stylesheet(Theme.class, "base.css");
        if (!scene.getStylesheets().contains(base)) {
            scene.getStylesheets().add(0, base);
            root.getStyleClass()
                    .add(
                            switch (OperatingSystem.current()) {
                                case MACOS -> "mac";
                                case WINDOWS -> "windows";
                                case LINUX, OTHER_UNIX -> "unix";
                            });
        }
    }

    /** The address of a stylesheet in a class's package. */
    public static String stylesheet(Class<?> owner, String name) {
        return Objects.requireNonNull(owner.getResource(name), name).toExternalForm();
    }
}

package dev.telltale.internal.ui.window;

import dev.telltale.internal.client.discovery.OperatingSystem;
import dev.telltale.internal.repl.command.Dashboard.NoWindow;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Logger;
import javafx.application.Platform;

/** Starts JavaFX quietly, or says why it cannot start. */
final class FxStartup {
    /** The logging system holds loggers weakly, so without this field the filter would be lost. */
    private static final Logger JAVAFX_LOG = Logger.getLogger("javafx");

    private FxStartup() {}

    /**
     * Returns a future for the loading of fonts. The UI thread must wait for it, because font state is not thread-safe.
     */
    static CompletableFuture<?> start() throws NoWindow {
        if (OperatingSystem.current().needsXDisplay() && System.getProperty("glass.platform") == null) {
            requireDisplay(System.getenv());
        }
        JAVAFX_LOG.setFilter(
                record -> !String.valueOf(record.getMessage()).contains("Unsupported JavaFX configuration"));
        // Smoothing for LCD panels leaves coloured fringes on a dark theme.
        System.getProperties().putIfAbsent("prism.lcdtext", "false");
        try {
            Platform.setImplicitExit(false);
            // This call creates the toolkit, or fails. Fonts need only the toolkit, so they load while the window
            // system starts.
            Platform.isFxApplicationThread();
            CompletableFuture<?> fonts = Preloader.fonts();
            Platform.startup(() -> {});
            return fonts;
        } catch (RuntimeException | LinkageError e) {
            throw explain(e, System.getenv());
        }
    }

    static void requireDisplay(Map<String, String> environment) throws NoWindow {
        if (environment.getOrDefault("DISPLAY", "").isBlank()) {
            throw new NoWindow(
                    environment.containsKey("WAYLAND_DISPLAY")
                            ? "No window can open: JavaFX needs XWayland, and DISPLAY is not set."
                            : "No window can open: there is no display (DISPLAY is not set).");
        }
    }

    static NoWindow explain(Throwable failure, Map<String, String> environment) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String reason = String.valueOf(cause.getMessage());
        String lower = reason.toLowerCase(Locale.ROOT);
        if (lower.contains("display")) {
            return new NoWindow("No window can open: the display " + environment.get("DISPLAY") + " does not answer.");
        } else if (lower.contains("gtk")) {
            return new NoWindow("No window can open: GTK 3 is missing. Install it (libgtk-3-0 on Debian and Ubuntu).");
        } else if (lower.contains("toolkit")) {
            return new NoWindow(
                    "No window can open: JavaFX did not start on this system. -Dprism.verbose=true in TELLTALE_OPTS says why.");
        }
        return new NoWindow("No window can open: " + reason + ".");
    }
}

package dev.telltale.internal.server;

import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.protocol.ProgramName;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** What the program's owner chose, each as a system property {@code telltale.x} or a variable {@code TELLTALE_X}. */
public final class Settings {
    private static final int DEFAULT_BUFFER_MB = 16;
    private static final int MAX_BUFFER_MB = 1024;

    private Settings() {}

    /** Empty if it is not set. */
    public static String get(String name) {
        String variable = System.getenv("TELLTALE_" + name.toUpperCase(Locale.ROOT));
        return System.getProperty("telltale." + name, variable == null ? "" : variable)
                .strip();
    }

    /** The size of the emitting threads' buffers. Consoles that are behind share twice as much. */
    static long bufferBytes() {
        String megabytes = get("buffer");
        if (megabytes.matches("[1-9]\\d{0,3}") && Integer.parseInt(megabytes) <= MAX_BUFFER_MB) {
            return Long.parseLong(megabytes) << 20;
        } else if (!megabytes.isEmpty()) {
            Extensions.warn(
                    "telltale.buffer is \"" + megabytes + "\". Give it megabytes, from 1 to " + MAX_BUFFER_MB + ".");
        }
        // A small heap gets small buffers: the probe takes at most three times this.
        return Math.max(
                1 << 20,
                Math.min((long) DEFAULT_BUFFER_MB << 20, Runtime.getRuntime().maxMemory() / 32));
    }

    /** {@code telltale.name}, else the jar or the main class without its package. */
    static String programName() {
        String chosen = get("name");
        return chosen.isEmpty() ? ProgramName.of(System.getProperty("sun.java.command", "")) : chosen;
    }

    static String version() {
        try (InputStream text = Settings.class.getResourceAsStream("version.txt")) {
            return text == null ? "" : new String(text.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException unreadable) {
            return "";
        }
    }
}

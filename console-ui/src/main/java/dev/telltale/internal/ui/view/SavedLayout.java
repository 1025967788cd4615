package dev.telltale.internal.ui.view;

import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.Message;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javafx.scene.control.SplitPane;
import org.jspecify.annotations.Nullable;

/** What the dashboard remembers between runs. A value that is missing, damaged or out of range reads as its default. */
public final class SavedLayout {
    private static final int FORMAT = 1;
    private static final String ASIDE = ".damaged";
    private static final int MAX_BYTES = 64 * 1024;

    private final Map<String, @Nullable Object> values = new TreeMap<>();
    private @Nullable Path file;
    private boolean damaged;

    /** One that is kept nowhere. */
    public SavedLayout() {}

    /** It never fails. A file of a newer format is neither used nor overwritten. */
    public static SavedLayout read(Path file) {
        SavedLayout layout = new SavedLayout();
        layout.file = file;
        try (InputStream in = Files.newInputStream(file)) {
            Message stored = Message.parse(decode(in.readNBytes(MAX_BYTES)));
            if (stored.number("format") > FORMAT) {
                layout.file = null;
            } else if (stored.number("format") == FORMAT) {
                layout.values.putAll(stored.fields());
            } else {
                layout.damaged = true;
            }
        } catch (IOException missingOrDamaged) {
            layout.damaged = Files.isRegularFile(file);
        }
        return layout;
    }

    /** What to tell the user, if the file could not be used. */
    public synchronized Optional<String> problem() {
        return damaged
                ? Optional.of(file + " is not JSON with \"format\": 1, so the layout is the default one. On closing, it"
                        + " will be kept with " + ASIDE + " after its name.")
                : Optional.empty();
    }

    /** Replaces the file in one step, so that a kill or a second window cannot leave half of one. */
    public synchronized void write() throws IOException {
        if (file == null) {
            return;
        }
        values.put("format", FORMAT);
        // People keep their settings elsewhere, behind a link.
        Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        Path directory = Files.createDirectories(target.resolveSibling(""));
        if (damaged && Files.exists(target)) {
            Files.move(target, Path.of(target + ASIDE), StandardCopyOption.REPLACE_EXISTING);
        }
        damaged = false;
        Path draft = Files.createTempFile(directory, "dashboard", ".tmp");
        try {
            Files.writeString(draft, Json.write(values) + "\n");
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    public synchronized String text(String key, String otherwise) {
        return values.get(key) instanceof String text ? text : otherwise;
    }

    public synchronized boolean flag(String key, boolean otherwise) {
        return values.get(key) instanceof Boolean flag ? flag : otherwise;
    }

    public synchronized double number(String key, double min, double max, double otherwise) {
        return values.get(key) instanceof Number number && number.doubleValue() >= min && number.doubleValue() <= max
                ? number.doubleValue()
                : otherwise;
    }

    /** @param value a text, a number or a Boolean */
    public synchronized void put(String key, Object value) {
        values.put(key, value);
    }

    /** Puts the first divider of a pane where the user last dragged it. The pane must have its items. */
    public void remember(String key, SplitPane pane, double otherwise) {
        SplitPane.Divider divider = pane.getDividers().get(0);
        divider.setPosition(number(key, 0.05, 0.95, otherwise));
        divider.positionProperty().addListener(moved -> {
            double position = divider.getPosition();
            if (pane.isPressed()) {
                put(key, position);
            }
        });
    }

    /** Windows tools save UTF-16, with a mark whose first byte UTF-8 never has. */
    private static String decode(byte[] bytes) {
        boolean marked = bytes.length > 0 && Byte.toUnsignedInt(bytes[0]) >= 0xfe;
        return new String(bytes, marked ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    }
}

package dev.telltale.internal.ui.view;

import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.Message;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javafx.scene.control.SplitPane;
import org.jspecify.annotations.Nullable;

/** What the dashboard remembers between runs. A value that is missing or not understood reads as its default. */
public final class SavedLayout {
    private static final int FORMAT = 1;
    private static final String DAMAGED_SUFFIX = ".damaged";
    private static final int MAX_BYTES = 64 * 1024;
    private static final int MAX_SHOWN_CHARS = 40;

    private final Map<String, @Nullable Object> values = new TreeMap<>();
    private final List<String> problems = new ArrayList<>();
    private @Nullable Path file;
    private boolean damaged;

    /** A layout that is not saved to any file. */
    public SavedLayout() {}

    /** Never fails: see {@link #problem}. A file of a newer format is neither used nor overwritten. */
    public static SavedLayout read(Path file) {
        SavedLayout layout = new SavedLayout();
        layout.file = file;
        try (InputStream in = Files.newInputStream(file)) {
            Message.parse(decode(in.readNBytes(MAX_BYTES))).fields().forEach(layout::accept);
        } catch (AccessDeniedException e) {
            layout.ignoreFile(file + " cannot be read, so the layout is the default one. Check its permissions.");
            return layout;
        } catch (IOException missingOrDamaged) {
            if (!Files.isRegularFile(file)) {
                return layout;
            }
        }
        double format = layout.number("format", FORMAT, Integer.MAX_VALUE, 0);
        if (format > FORMAT) {
            layout.ignoreFile(file + " has the format of a newer release, so it is neither used nor changed."
                    + " Delete it to have this release remember its layout.");
        } else if (format < FORMAT) {
            layout.ignoreFile(file + " is not JSON with \"format\": 1, so the layout is the default one. On closing, it"
                    + " will be kept with " + DAMAGED_SUFFIX + " after its name.");
            layout.file = file;
            layout.damaged = true;
        } else if (!layout.problems.isEmpty()) {
            layout.problems.add("The default is used instead. Correct it in " + file + " while the window is closed.");
        }
        return layout;
    }

    /** What to tell the user, if the file or a value in it could not be used. */
    public synchronized Optional<String> problem() {
        return problems.isEmpty() ? Optional.empty() : Optional.of(String.join(" ", problems));
    }

    /** Replaces the file in one step, so that a kill or a second window cannot leave half of one. */
    public synchronized void write() throws IOException {
        if (file == null) {
            return;
        }
        values.put("format", FORMAT);
        // People keep their settings elsewhere, with a symbolic link to them.
        Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        Path directory = Files.createDirectories(target.resolveSibling(""));
        if (damaged && Files.exists(target)) {
            Files.move(target, Path.of(target + DAMAGED_SUFFIX), StandardCopyOption.REPLACE_EXISTING);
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
        // Neither side may start out so small that the user cannot find it.
        divider.setPosition(Math.max(0.05, Math.min(0.95, number(key, 0, 1, otherwise))));
        divider.positionProperty().addListener(moved -> {
            double position = divider.getPosition();
            if (pane.isPressed()) {
                put(key, position);
            }
        });
    }

    /** Unknown keys and values are written back unchanged, because a later release may understand them. */
    private void accept(String typedKey, @Nullable Object typedValue) {
        String key = LayoutKeys.normalise(typedKey);
        Optional<LayoutKeys.ValueType> type = LayoutKeys.typeOf(key);
        if (type.isEmpty()) {
            values.put(typedKey, typedValue);
            return;
        }
        Optional<Object> value = type.get().parse(typedValue);
        values.put(key, value.orElse(typedValue));
        if (value.isEmpty()) {
            String shown = Json.write(typedValue);
            problems.add("The layout's \"" + key + "\" is "
                    + (shown.length() > MAX_SHOWN_CHARS ? shown.substring(0, MAX_SHOWN_CHARS) + "…" : shown)
                    + ", and must be " + type.get().expected() + ".");
        }
    }

    private void ignoreFile(String reason) {
        file = null;
        values.clear();
        problems.clear();
        problems.add(reason);
    }

    /** Windows tools save UTF-16 with a byte-order mark, whose first byte never occurs in UTF-8. */
    private static String decode(byte[] bytes) {
        boolean marked = bytes.length > 0 && Byte.toUnsignedInt(bytes[0]) >= 0xfe;
        return new String(bytes, marked ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    }
}

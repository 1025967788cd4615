package dev.telltale.internal.agent.span;

import dev.telltale.internal.value.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Copies a value now, for a span that is sent later. A copy that was cut short ends in a note such as {@code <12 more>}.
 * Sending copies it again, which would replace that note with a wrong one. So the copy is cut further to make room for it.
 */
final class CapturedValue {
    private static final int MAX_ELEMENTS = 32;
    private static final int NOTE_LENGTH = "<2147483647 more>".length();
    private static final String MORE = " more>";

    private CapturedValue() {}

    static @Nullable Object of(Object value) {
        return makeRoomForNotes(Values.copy(value));
    }

    private static @Nullable Object makeRoomForNotes(@Nullable Object copy) {
        if (copy instanceof String text) {
            int note = text.endsWith(MORE) ? text.lastIndexOf('<') : -1;
            long left = note < 0 ? -1 : omittedCount(text.substring(note));
            if (left < 0 || note <= NOTE_LENGTH) {
                return text;
            }
            int end = note - NOTE_LENGTH - (Character.isHighSurrogate(text.charAt(note - NOTE_LENGTH - 1)) ? 1 : 0);
            return text.substring(0, end) + "<" + (left + note - end) + MORE;
        } else if (copy instanceof List<?> list) {
            List<@Nullable Object> fitted = new ArrayList<>(list.size());
            list.forEach(element -> fitted.add(makeRoomForNotes(element)));
            if (fitted.size() > MAX_ELEMENTS) {
                long left = omittedCount(String.valueOf(fitted.remove(MAX_ELEMENTS)));
                fitted.set(MAX_ELEMENTS - 1, left < 0 ? "<more>" : "<" + (left + 1) + MORE);
            }
            return fitted;
        } else if (copy instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> fitted = new LinkedHashMap<>();
            int room = map.size() > MAX_ELEMENTS ? MAX_ELEMENTS - 1 : MAX_ELEMENTS;
            map.entrySet().stream()
                    .limit(room)
                    .forEach(entry -> fitted.put(entry.getKey(), makeRoomForNotes(entry.getValue())));
            if (map.size() > room && map.get("<more>") instanceof Long left) {
                fitted.put("<more>", left + map.size() - 1 - room);
            }
            return fitted;
        }
        return copy;
    }

    /** The number in {@code <12 more>}, or -1 if the text is no such note. */
    private static long omittedCount(String note) {
        return note.matches("<\\d{1,10} more>") ? Long.parseLong(note, 1, note.length() - MORE.length(), 10) : -1;
    }
}

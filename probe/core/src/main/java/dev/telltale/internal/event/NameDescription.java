package dev.telltale.internal.event;

import dev.telltale.internal.value.Fields;
import dev.telltale.internal.value.Values;
import java.util.ArrayList;
import java.util.List;

/**
 * What the registry says about a name.
 *
 * @param declared false while only {@code Telltale.execute} has used the name
 */
public record NameDescription(
        boolean declared, String source, String text, List<Field> measurements, List<Field> metadata) {
    static final NameDescription NONE = new NameDescription(false, "", "", List.of(), List.of());

    /** A declared field. Its type is a Java type's name, or empty. */
    public record Field(String key, String type, String text) {}

    /**
     * Used in place of {@code equals}. On Java 17, a record's generated {@code equals} leaves its class in a JDK cache,
     * which keeps our class loader alive.
     */
    boolean sameAs(NameDescription other) {
        return parts().equals(other.parts());
    }

    private List<Object> parts() {
        List<Object> parts = new ArrayList<>(List.of(declared, source, text, measurements.size()));
        measurements.forEach(field -> parts.addAll(List.of(field.key, field.type, field.text)));
        metadata.forEach(field -> parts.addAll(List.of(field.key, field.type, field.text)));
        return parts;
    }

    public NameDescription withSource(String className, boolean isDeclared) {
        return new NameDescription(isDeclared, className, text, measurements, metadata);
    }

    public NameDescription withText(String newText) {
        return new NameDescription(declared, source, Values.clip(newText), measurements, metadata);
    }

    public NameDescription withMeasurement(String key, String type, String fieldText) {
        return new NameDescription(declared, source, text, put(measurements, key, type, fieldText), metadata);
    }

    public NameDescription withMetadata(String key, String type, String fieldText) {
        return new NameDescription(declared, source, text, measurements, put(metadata, key, type, fieldText));
    }

    private static List<Field> put(List<Field> fields, String key, String type, String text) {
        List<Field> changed = new ArrayList<>(fields);
        int at = fields.stream().map(Field::key).toList().indexOf(key);
        if (at >= 0) {
            changed.set(at, new Field(key, type.isEmpty() ? fields.get(at).type() : type, Values.clip(text)));
        } else if (fields.size() < Fields.MAX_FIELDS) {
            changed.add(new Field(key, type, Values.clip(text)));
        }
        return List.copyOf(changed);
    }
}

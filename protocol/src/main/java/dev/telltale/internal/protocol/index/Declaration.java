package dev.telltale.internal.protocol.index;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.Names;
import java.util.List;
import java.util.Map;

/**
 * An event or a span that an annotation declares.
 *
 * @param traced whether woven code emits it, so that it disappears when that code is left out of the build
 * @param returnMetadata the metadata that a span has only on its {@code .stop}
 */
public record Declaration(
        String name,
        boolean span,
        boolean traced,
        String description,
        List<Field> measurements,
        List<Field> metadata,
        List<Field> returnMetadata) {

    /** A measurement or a metadata key. Its type is a Java type's name, or empty. */
    public record Field(String key, String type, String description) {
        /** As in a registry frame. */
        public Map<String, String> toMessage() {
            return ClassIndex.ordered(Map.of("key", key, "type", type, "description", description));
        }
    }

    /** @throws IllegalArgumentException if the name is not valid */
    static Declaration of(Message message) {
        String name = Names.check(message.text("name"));
        if (message.flag("span")) {
            Names.check(name + Names.EXCEPTION);
        }
        return new Declaration(
                name,
                message.flag("span"),
                message.flag("traced"),
                message.text("description"),
                fields(message, "measurements"),
                fields(message, "metadata"),
                fields(message, "returnMetadata"));
    }

    Map<String, Object> toMessage() {
        return ClassIndex.ordered(Map.of(
                "name", name,
                "span", span,
                "traced", traced,
                "description", description,
                "measurements", measurements.stream().map(Field::toMessage).toList(),
                "metadata", metadata.stream().map(Field::toMessage).toList(),
                "returnMetadata", returnMetadata.stream().map(Field::toMessage).toList()));
    }

    private static List<Field> fields(Message message, String key) {
        return message.objects(key).stream()
                .map(field -> new Field(field.text("key"), field.text("type"), field.text("description")))
                .toList();
    }
}

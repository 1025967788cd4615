package dev.telltale.internal.protocol.index;

import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.ProtocolException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What one class declares. Each class has a file of its own, so jars merge with no transformer, and compiling one class
 * leaves the entries of the others alone.
 *
 * @param methods the methods whose annotations do nothing until the class is woven
 */
public record ClassIndex(String className, List<Declaration> declarations, List<String> methods) {
    public static final String DIRECTORY = "META-INF/telltale/";
    public static final String SUFFIX = ".json";

    private static final int FORMAT = 1;

    /** @throws ProtocolException if the text is no index, or one of a later format */
    public static ClassIndex parse(String json) throws ProtocolException {
        Message message = Message.parse(json);
        if (message.number("format") != FORMAT || message.text("class").isEmpty()) {
            throw new ProtocolException("it is not an index of format " + FORMAT);
        }
        try {
            return new ClassIndex(
                    message.text("class"),
                    message.objects("events").stream().map(Declaration::of).toList(),
                    message.texts("methods"));
        } catch (IllegalArgumentException badName) {
            throw new ProtocolException("it has an event name that is not valid");
        }
    }

    public String toJson() {
        List<Map<String, Object>> events =
                declarations.stream().map(Declaration::toMessage).toList();
        return Json.write(ordered(Map.of("format", FORMAT, "class", className, "events", events, "methods", methods)));
    }

    /** The class, or the package where a {@code package-info} holds the annotations. */
    public String source() {
        return className.replaceFirst("\\.package-info$", "");
    }

    /**
     * Keeps the keys in a fixed order, so that builds are reproducible. The order of {@code Map.of} differs between
     * JVMs.
     */
    static <V> Map<String, V> ordered(Map<String, V> map) {
        return new TreeMap<>(map);
    }
}

package dev.telltale.internal.client.otlp;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.opentelemetry.proto.logs.v1.LogsData;
import io.opentelemetry.proto.logs.v1.ResourceLogs;
import io.opentelemetry.proto.logs.v1.ScopeLogs;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import io.opentelemetry.proto.trace.v1.ScopeSpans;
import io.opentelemetry.proto.trace.v1.TracesData;
import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads OTLP's JSON into protobuf's messages, so that both encodings have one conversion. Protobuf's own JSON reader does not do:
 * OTLP writes ids in hex, and a file may be too large to hold at once.
 */
final class OtlpJsonParser {
    private static final int MAX_DEPTH = 64;
    private static final Pattern POSITION = Pattern.compile("^JsonReader at line (\\d+)");

    /** A scope's spans or logs are passed on in parts of this many. */
    private static final int PART_SIZE = 500;

    private final Receiver receiver;
    private final Map<Object, Map<String, FieldDescriptor>> fieldsByName = new HashMap<>();

    /** The keys of the outermost objects that are not traces or logs, to say what a foreign file is. */
    final Set<String> otherKeys = new LinkedHashSet<>();

    boolean sawOtlp;
    private JsonReader json = new JsonReader(Reader.nullReader());

    /** Gets what has been read, a part at a time. */
    interface Receiver {
        void traces(TracesData part) throws IOException;

        void logs(LogsData part) throws IOException;
    }

    /** Well-formed JSON with a value that OTLP does not allow. */
    static final class InvalidValue extends IOException {
        private static final long serialVersionUID = 1L;

        InvalidValue(String message) {
            super(message);
        }
    }

    /** Passes on a scope's items, within its resource. */
    private interface PartSink {
        void send(Message.Builder resource, Message.Builder scope) throws IOException;
    }

    OtlpJsonParser(Receiver receiver) {
        this.receiver = receiver;
    }

    /**
     * Reads every request: one, one after another, or a list of them.
     *
     * @throws EOFException if the text is cut off. All that was whole has been passed on
     */
    void readAll(Reader text) throws IOException {
        json = new JsonReader(text);
        // Only a lenient reader takes one object after another.
        json.setStrictness(Strictness.LENIENT);
        try {
            while (json.peek() != JsonToken.END_DOCUMENT) {
                if (json.peek() == JsonToken.BEGIN_ARRAY) {
                    for (json.beginArray(); json.hasNext(); ) {
                        request();
                    }
                    json.endArray();
                } else {
                    request();
                }
            }
        } catch (IllegalStateException | IllegalArgumentException | ArithmeticException wrongType) {
            throw new InvalidValue("the value is not of the type that OTLP has there");
        }
    }

    /** Where reading has come to, such as "line 3 column 20 path $.resourceSpans[0]". */
    String position(long firstLine) {
        String position = POSITION.matcher(json.toString())
                .replaceFirst(start -> "line " + (firstLine - 1 + Long.parseLong(start.group(1))));
        // After damage, the last key of the path may be any text.
        position = position.replaceFirst("(?s)[^\\w .$\\[\\]].*", "...");
        return position.length() > 200 ? position.substring(0, 200) + "..." : position;
    }

    private void request() throws IOException {
        for (json.beginObject(); json.hasNext(); ) {
            String key = json.nextName();
            // Tempo's API has the name "batches".
            boolean spans = key.equals("resourceSpans") || key.equals("resource_spans") || key.equals("batches");
            if ((spans || key.equals("resourceLogs") || key.equals("resource_logs")) && json.peek() != JsonToken.NULL) {
                sawOtlp = true;
                for (json.beginArray(); json.hasNext(); ) {
                    if (spans) {
                        resource(ResourceSpans.newBuilder(), this::sendSpans);
                    } else {
                        resource(ResourceLogs.newBuilder(), this::sendLogs);
                    }
                }
                json.endArray();
            } else {
                if (otherKeys.size() < MAX_DEPTH) {
                    otherKeys.add(key);
                }
                json.skipValue();
            }
        }
        json.endObject();
    }

    private void sendSpans(Message.Builder resource, Message.Builder scope) throws IOException {
        ResourceSpans.Builder part =
                ((ResourceSpans.Builder) resource).clone().addScopeSpans((ScopeSpans) scope.build());
        receiver.traces(TracesData.newBuilder().addResourceSpans(part).build());
    }

    private void sendLogs(Message.Builder resource, Message.Builder scope) throws IOException {
        ResourceLogs.Builder part = ((ResourceLogs.Builder) resource).clone().addScopeLogs((ScopeLogs) scope.build());
        receiver.logs(LogsData.newBuilder().addResourceLogs(part).build());
    }

    /** In a resource's message and a scope's, field 1 describes it and field 2 lists what it has. Keys may come in any order. */
    private void resource(Message.Builder resource, PartSink sink) throws IOException {
        List<Message.Builder> held = new ArrayList<>();
        try {
            for (json.beginObject(); json.hasNext(); ) {
                FieldDescriptor field = nextField(resource);
                if (field != null && field.getNumber() == 2) {
                    for (json.beginArray(); json.hasNext(); ) {
                        held.add(resource.newBuilderForField(field));
                        scope(resource, held.get(held.size() - 1), sink);
                    }
                    json.endArray();
                } else if (field != null) {
                    read(resource, field, 0);
                }
            }
            json.endObject();
        } finally {
            for (Message.Builder scope : held) {
                sink.send(resource, scope);
            }
        }
    }

    private void scope(Message.Builder resource, Message.Builder scope, PartSink sink) throws IOException {
        for (json.beginObject(); json.hasNext(); ) {
            FieldDescriptor field = nextField(scope);
            if (field != null && field.getNumber() == 2) {
                boolean described =
                        resource.hasField(resource.getDescriptorForType().findFieldByNumber(1));
                for (json.beginArray(); json.hasNext(); ) {
                    scope.addRepeatedField(field, value(scope, field, 0));
                    if (described && scope.getRepeatedFieldCount(field) == PART_SIZE) {
                        Message.Builder part = scope.clone();
                        scope.clearField(field);
                        sink.send(resource, part);
                    }
                }
                json.endArray();
            } else if (field != null) {
                read(scope, field, 0);
            }
        }
        json.endObject();
    }

    /** Reads a key. If the message has no such field, or the value is null, it also skips the value and returns null. */
    private @Nullable FieldDescriptor nextField(Message.Builder message) throws IOException {
        Map<String, FieldDescriptor> fields = fieldsByName.computeIfAbsent(message.getDescriptorForType(), type -> {
            Map<String, FieldDescriptor> byName = new HashMap<>();
            for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
                byName.put(field.getName(), field);
                byName.put(field.getJsonName(), field);
            }
            return byName;
        });
        // Before version 0.15, a scope was called an instrumentation library.
        String key = json.nextName();
        FieldDescriptor field =
                fields.get(key.startsWith("instrumentationLibrary") ? "scope" + key.substring(22) : key);
        if (field == null || json.peek() == JsonToken.NULL) {
            json.skipValue();
            return null;
        }
        return field;
    }

    private void read(Message.Builder message, FieldDescriptor field, int depth) throws IOException {
        if (field.isRepeated()) {
            for (json.beginArray(); json.hasNext(); ) {
                message.addRepeatedField(field, value(message, field, depth));
            }
            json.endArray();
        } else {
            message.setField(field, value(message, field, depth));
        }
    }

    private Object value(Message.Builder owner, FieldDescriptor field, int depth) throws IOException {
        return switch (field.getJavaType()) {
            case MESSAGE -> message(owner.newBuilderForField(field), depth + 1);
            case STRING -> json.nextString();
            case BOOLEAN -> json.nextBoolean();
            case LONG -> wholeNumber();
            case INT -> (int) wholeNumber();
            case DOUBLE -> Double.parseDouble(json.nextString());
            case FLOAT -> Float.parseFloat(json.nextString());
            case BYTE_STRING -> bytes(field, json.nextString());
            case ENUM -> constant(field, json.nextString());
        };
    }

    private Message message(Message.Builder message, int depth) throws IOException {
        if (depth > MAX_DEPTH) {
            throw new InvalidValue("values are nested more than " + MAX_DEPTH + " deep");
        }
        for (json.beginObject(); json.hasNext(); ) {
            FieldDescriptor field = nextField(message);
            if (field != null) {
                read(message, field, depth);
            }
        }
        json.endObject();
        return message.build();
    }

    /** Tools that pass a file through JavaScript's numbers write large ones with an exponent. */
    private long wholeNumber() throws IOException {
        String text = json.nextString();
        try {
            return text.startsWith("-") ? Long.parseLong(text) : Long.parseUnsignedLong(text);
        } catch (NumberFormatException notPlain) {
            if (!text.matches("-?\\d{1,20}(\\.\\d{1,20})?([eE]\\+?\\d{1,2})?")) {
                throw new InvalidValue("a whole number was expected");
            }
            return new BigDecimal(text).longValueExact();
        }
    }

    /** Ids are in hex. Protobuf's own printers write them in base64, which never has the same length. */
    private static ByteString bytes(FieldDescriptor field, String text) throws InvalidValue {
        try {
            boolean hex = field.getName().endsWith("_id") && (text.length() == 16 || text.length() == 32);
            return ByteString.copyFrom(
                    hex
                            ? HexFormat.of().parseHex(text)
                            : Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/')));
        } catch (IllegalArgumentException e) {
            throw new InvalidValue(field.getJsonName() + " is neither hex nor base64");
        }
    }

    /** A name that is not known is read as "unspecified". */
    private static EnumValueDescriptor constant(FieldDescriptor field, String text) {
        EnumValueDescriptor named = field.getEnumType().findValueByName(text);
        EnumValueDescriptor found =
                text.matches("\\d{1,3}") ? field.getEnumType().findValueByNumber(Integer.parseInt(text)) : named;
        return found != null ? found : field.getEnumType().getValues().get(0);
    }
}

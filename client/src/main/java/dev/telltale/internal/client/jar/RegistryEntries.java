package dev.telltale.internal.client.jar;

import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.protocol.index.ClassIndex;
import dev.telltale.internal.protocol.index.Declaration;
import dev.telltale.internal.protocol.index.Declaration.Field;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Turns an index into the entries that the probe would send for it. */
final class RegistryEntries {
    private static final Field MONOTONIC = new Field("monotonic_time", "long", "System.nanoTime() at this event");
    private static final List<Field> OF_START =
            List.of(new Field("system_time", "long", "Nanoseconds since 1970"), MONOTONIC);
    private static final List<Field> OF_ENDING =
            List.of(new Field("duration", "long", "Nanoseconds since the start"), MONOTONIC);
    private static final List<Field> OF_FAILURE = List.of(
            new Field("kind", "String", "The throwable's class"),
            new Field("reason", "String", "Its message"),
            new Field("stacktrace", "List", "Its stack trace, a line each"));

    private final Map<String, Entry> entries = new TreeMap<>();

    private static final class Entry {
        final Map<String, Field> measurements = new LinkedHashMap<>();
        final Map<String, Field> metadata = new LinkedHashMap<>();
        String description = "";
        String source = "";

        Entry with(List<Field> newMeasurements, List<Field> newMetadata) {
            newMeasurements.forEach(field -> measurements.merge(field.key(), field, Entry::fuller));
            newMetadata.forEach(field -> metadata.merge(field.key(), field, Entry::fuller));
            return this;
        }

        private static Field fuller(Field old, Field later) {
            return new Field(
                    old.key(),
                    later.type().isEmpty() ? old.type() : later.type(),
                    later.description().isEmpty() ? old.description() : later.description());
        }
    }

    private RegistryEntries() {}

    static List<Map<String, Object>> of(List<ClassIndex> classes) throws IOException {
        RegistryEntries all = new RegistryEntries();
        classes.forEach(index -> index.declarations().forEach(declared -> all.add(declared, index.source())));
        if (all.entries.size() > Records.MAX_NAME_IDS) {
            throw new IOException("it declares more than " + Records.MAX_NAME_IDS + " events");
        }
        List<Map<String, Object>> messages = new ArrayList<>();
        all.entries.forEach((name, entry) -> messages.add(Map.of(
                "id",
                messages.size(),
                "name",
                name,
                "declared",
                true,
                "description",
                entry.description,
                "source",
                entry.source,
                "measurements",
                messages(entry.measurements),
                "metadata",
                messages(entry.metadata))));
        return messages;
    }

    private void add(Declaration declared, String source) {
        Entry ending;
        if (declared.span()) {
            entry(Names.START, declared, source).with(OF_START, declared.metadata());
            entry(Names.EXCEPTION, declared, source).with(OF_ENDING, OF_FAILURE).with(List.of(), declared.metadata());
            ending = entry(Names.STOP, declared, source).with(OF_ENDING, List.of());
        } else {
            ending = entry("", declared, source);
        }
        ending.with(declared.measurements(), declared.metadata()).with(List.of(), declared.returnMetadata());
    }

    private Entry entry(String suffix, Declaration declared, String source) {
        Entry entry = entries.computeIfAbsent(declared.name() + suffix, name -> new Entry());
        entry.source = source;
        entry.description = declared.description().isEmpty() ? entry.description : declared.description();
        return entry;
    }

    private static List<Map<String, String>> messages(Map<String, Field> fields) {
        return fields.values().stream().map(Field::toMessage).toList();
    }
}

package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.model.NameInfo.Field;
import dev.telltale.internal.client.model.PrefixInfo;
import dev.telltale.internal.protocol.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the registry says of one event, or of a span's events taken together. */
public record NameDefinition(String name, boolean span, List<NameInfo> events) {
    /**
     * @param only names the span's events that have the field, such as "exception", if an ordinary ending lacks it
     * @param example a value from a recent event, if there is one
     */
    record Entry(Field field, String only, @Nullable Object example) {}

    public static Optional<NameDefinition> find(String name, Model model) {
        return model.name(name)
                .map(info -> new NameDefinition(name, false, List.of(info)))
                .or(() -> model.prefixes().stream()
                        .filter(prefix -> prefix.prefix().equals(name))
                        .findFirst()
                        .map(prefix -> of(prefix, model)));
    }

    /** A definition for each name. The events of one span share a single definition. */
    public static List<NameDefinition> all(List<NameInfo> names, Model model) {
        Map<String, PrefixInfo> spans = new HashMap<>();
        model.prefixes().forEach(prefix -> prefix.events().forEach(event -> spans.put(event, prefix)));
        Map<Object, NameDefinition> all = new LinkedHashMap<>();
        for (NameInfo info : names) {
            PrefixInfo prefix = spans.get(info.name());
            all.computeIfAbsent(
                    prefix == null ? info.name() : prefix,
                    key -> prefix == null ? new NameDefinition(info.name(), false, List.of(info)) : of(prefix, model));
        }
        return List.copyOf(all.values());
    }

    /** The event that represents this definition. For a span, it is the stop event. */
    NameInfo main() {
        return events.stream()
                .filter(event -> event.name().endsWith(Names.STOP))
                .findFirst()
                .orElse(events.get(0));
    }

    List<Entry> measurements() {
        return entries(NameInfo::measurements, EventRecord::measurements);
    }

    List<Entry> metadata() {
        return entries(NameInfo::metadata, EventRecord::metadata);
    }

    private static NameDefinition of(PrefixInfo prefix, Model model) {
        return new NameDefinition(
                prefix.prefix(),
                true,
                prefix.events().stream()
                        .flatMap(event -> model.name(event).stream())
                        .toList());
    }

    private List<Entry> entries(
            Function<NameInfo, List<Field>> declared,
            Function<EventRecord, Map<String, ? extends @Nullable Object>> seen) {
        Map<String, Entry> entries = new LinkedHashMap<>();
        for (NameInfo event : Stream.concat(Stream.of(main()), events.stream()).toList()) {
            String only = event.name().equals(main().name()) ? "" : event.name().substring(name.length() + 1);
            Map<String, ? extends @Nullable Object> example =
                    event.latest() == null ? Map.of() : seen.apply(event.latest());
            List<Field> fields = new ArrayList<>(declared.apply(event));
            example.keySet().forEach(key -> fields.add(new Field(key, "", "")));
            fields.forEach(field -> entries.putIfAbsent(field.key(), new Entry(field, only, example.get(field.key()))));
        }
        return List.copyOf(entries.values());
    }
}

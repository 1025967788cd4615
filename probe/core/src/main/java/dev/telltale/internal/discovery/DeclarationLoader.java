package dev.telltale.internal.discovery;

import dev.telltale.internal.event.NameDescription;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.protocol.index.Declaration;
import dev.telltale.internal.span.SpanHandle;
import java.util.List;

/** Puts what the index declares into the registry. It adds to what code has declared for a name, and never erases that. */
final class DeclarationLoader {
    private DeclarationLoader() {}

    static void register(Declaration declared, String source) {
        if (declared.span()) {
            SpanHandle span = SpanHandle.declare(declared.name(), source);
            span.redescribe(old -> withCommon(old, declared, source));
            Registry.redescribe(span.stopEvent(), old -> withEnding(old, declared));
        } else {
            Registry.redescribe(
                    Registry.declare(declared.name(), source),
                    old -> withEnding(withCommon(old, declared, source), declared));
        }
    }

    private static NameDescription withCommon(NameDescription old, Declaration declared, String source) {
        NameDescription sourced = old.withSource(source, true);
        String text = declared.description();
        return withMetadata(text.isEmpty() ? sourced : sourced.withText(text), declared.metadata());
    }

    private static NameDescription withEnding(NameDescription old, Declaration declared) {
        NameDescription changed = withMetadata(old, declared.returnMetadata());
        for (Declaration.Field field : declared.measurements()) {
            changed = changed.withMeasurement(field.key(), field.type(), text(field, changed.measurements()));
        }
        return changed;
    }

    private static NameDescription withMetadata(NameDescription old, List<Declaration.Field> fields) {
        NameDescription changed = old;
        for (Declaration.Field field : fields) {
            changed = changed.withMetadata(field.key(), field.type(), text(field, changed.metadata()));
        }
        return changed;
    }

    private static String text(Declaration.Field field, List<NameDescription.Field> known) {
        return known.stream()
                .filter(old -> field.description().isEmpty() && old.key().equals(field.key()))
                .map(NameDescription.Field::text)
                .findFirst()
                .orElse(field.description());
    }
}

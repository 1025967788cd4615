package dev.telltale.internal.discovery;

import dev.telltale.internal.event.Description;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.protocol.index.Declaration;
import dev.telltale.internal.span.SpanHandle;
import java.util.List;

/** Puts what the index declares into the registry. It adds to what code has said of a name, and blanks nothing. */
final class Declarations {
    private Declarations() {}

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

    private static Description withCommon(Description old, Declaration declared, String source) {
        Description sourced = old.withSource(source, true);
        String text = declared.description();
        return withMetadata(text.isEmpty() ? sourced : sourced.withText(text), declared.metadata());
    }

    private static Description withEnding(Description old, Declaration declared) {
        Description changed = withMetadata(old, declared.returnMetadata());
        for (Declaration.Field field : declared.measurements()) {
            changed = changed.withMeasurement(field.key(), field.type(), text(field, changed.measurements()));
        }
        return changed;
    }

    private static Description withMetadata(Description old, List<Declaration.Field> fields) {
        Description changed = old;
        for (Declaration.Field field : fields) {
            changed = changed.withMetadata(field.key(), field.type(), text(field, changed.metadata()));
        }
        return changed;
    }

    private static String text(Declaration.Field field, List<Description.Field> known) {
        return known.stream()
                .filter(old -> field.description().isEmpty() && old.key().equals(field.key()))
                .map(Description.Field::text)
                .findFirst()
                .orElse(field.description());
    }
}

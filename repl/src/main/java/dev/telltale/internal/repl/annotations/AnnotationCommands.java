package dev.telltale.internal.repl.annotations;

import dev.telltale.internal.repl.command.Listing;
import java.util.List;

/** Commands for annotated code. */
public final class AnnotationCommands {
    private AnnotationCommands() {}

    public static List<Listing> all() {
        return List.of();
    }
}

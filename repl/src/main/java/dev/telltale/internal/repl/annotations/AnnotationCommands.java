package dev.telltale.internal.repl.annotations;

import dev.telltale.internal.repl.command.Listing;
import dev.telltale.internal.repl.command.Listing.Section;
import java.util.List;

/** Commands for annotated code. */
public final class AnnotationCommands {
    /** From the most tracing to none. */
    static final List<String> LEVELS = List.of("all", "trace", "debug", "info", "warning", "error", "off");

    private AnnotationCommands() {}

    public static List<Listing> all() {
        return List.of(
                new Listing("level", Section.CODE, "Show or set the level of @Traced methods that are on", Level::new),
                new Listing("weave", Section.CODE, "Weave the annotations of compiled classes", Weave::new));
    }
}

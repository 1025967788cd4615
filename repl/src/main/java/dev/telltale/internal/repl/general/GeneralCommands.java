package dev.telltale.internal.repl.general;

import dev.telltale.internal.repl.command.Listing;
import dev.telltale.internal.repl.command.Listing.Section;
import java.util.List;

/** The commands that work on any program or recording. */
public final class GeneralCommands {
    private GeneralCommands() {}

    public static List<Listing> all() {
        return List.of(
                new Listing("tail", Section.WATCH, "Print events as they happen", Tail::new),
                new Listing("prefixes", Section.REGISTRY, "List the spans", Prefixes::new, "spannable"),
                new Listing("ps", Section.CONSOLE, "List the running Java programs", Ps::new),
                new Listing("ui", Section.CONSOLE, "Open the dashboard", Ui::new),
                new Listing("repl", Section.CONSOLE, "Start the REPL, as no command at all does", StartRepl::new));
    }
}

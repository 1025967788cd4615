package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.discovery.Discovery;
import dev.telltale.internal.client.discovery.Program;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Chooses a program when the user has named none. */
final class Picker {
    private Picker() {}

    static Target pick(Discovery discovery, Screen screen, boolean inConsole)
            throws ClientException, InterruptedException {
        Optional<Target> only = discovery.only();
        if (only.isPresent()) {
            return only.get();
        }
        String how = inConsole ? "\"connect PID\"" : "\"-t PID\"";
        List<Program> listening =
                discovery.programs().stream().filter(Program::listening).toList();
        if (listening.isEmpty()) {
            throw new ClientException("No program is listening. \"ps\" lists the JVMs that are running, " + how
                    + " chooses one, and \"telltale demo\" starts a sample.");
        }
        List<Line> menu = new ArrayList<>(List.of(Line.of("Several programs are listening:")));
        for (Program program : listening) {
            menu.add(Line.of("  " + menu.size() + "  ", Style.COMMAND)
                    .add(program.name(), Style.NAME)
                    .add(" (" + program.pid() + ")", Style.DIM));
        }
        screen.note(menu);
        String answer = screen.ask("Which one? ").orElse("").strip();
        if (answer.isEmpty()) {
            throw new ClientException("Choose one with " + how + ".");
        }
        int number = answer.matches("\\d{1,9}") ? Integer.parseInt(answer) : 0;
        return number >= 1 && number <= listening.size()
                ? discovery.target(listening.get(number - 1))
                : discovery.resolve(answer);
    }
}

package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.discovery.Program;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Chooses a program when the user has named none. */
final class ProgramPrompt {
    private ProgramPrompt() {}

    static Target pick(ProgramDiscovery discovery, Screen screen, boolean inConsole)
            throws ClientException, InterruptedException {
        Optional<Target> only = discovery.only();
        if (only.isPresent()) {
            return only.get();
        }
        String how = inConsole ? "\"connect PID\"" : "\"-t PID\"";
        List<Program> all = discovery.programs();
        List<Program> listening = all.stream().filter(Program::listening).toList();
        List<Program> choices = listening.isEmpty() && screen.isInteractive() ? all : listening;
        if (choices.isEmpty()) {
            throw new ClientException("No program is listening. \"ps\" lists the JVMs that are running, " + how
                    + " chooses one, and \"telltale demo\" starts a sample.");
        } else if (!screen.isInteractive()) {
            throw new ClientException("Several programs are listening: "
                    + choices.stream().map(Program::toString).collect(Collectors.joining(", ")) + ". Choose one with "
                    + how + ".");
        }
        List<Line> menu = new ArrayList<>(List.of(Line.of(
                listening.isEmpty()
                        ? "No program is listening, but Telltale can attach to one of these:"
                        : "Several programs are listening:")));
        for (Program program : choices) {
            menu.add(Line.of("  " + menu.size() + "  ", Style.COMMAND)
                    .add(program.name(), Style.NAME)
                    .add(" (" + program.pid() + ")", Style.DIM));
        }
        screen.note(menu);
        String answer = screen.ask("Which one? (Enter for none)").orElse("").strip();
        if (answer.isEmpty()) {
            throw new ClientException("Choose one with " + how + ".");
        }
        int number = answer.matches("\\d{1,9}") ? Integer.parseInt(answer) : 0;
        return number >= 1 && number <= choices.size()
                ? discovery.target(choices.get(number - 1))
                : discovery.resolve(answer);
    }
}

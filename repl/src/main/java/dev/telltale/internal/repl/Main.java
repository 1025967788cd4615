package dev.telltale.internal.repl;

import dev.telltale.internal.client.discovery.Discovery;
import dev.telltale.internal.repl.command.Runner;
import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.shell.Interrupts;
import dev.telltale.internal.repl.shell.Repl;
import dev.telltale.internal.repl.shell.Screens;
import dev.telltale.internal.repl.shell.Version;
import dev.telltale.internal.repl.text.Line;
import java.util.ArrayList;
import java.util.List;

/** The {@code telltale} command. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        Screen screen = Screens.system();
        int status;
        try (Interrupts interrupts = Interrupts.install();
                Session session = new Session(new Discovery())) {
            Screens.passInterrupts(screen, interrupts);
            status = run(List.of(arguments), new Runner(Commands.all(), session, screen), interrupts);
        } catch (Screen.Closed nobodyReads) {
            status = Runner.DONE;
        }
        System.exit(status);
    }

    private static int run(List<String> arguments, Runner runner, Interrupts interrupts) {
        List<String> words = new ArrayList<>(arguments);
        int index = Runner.commandIndex(words);
        String first = index < words.size() ? words.get(index) : "";
        if (first.equals("--version") || first.equals("-V")) {
            runner.screen().print(List.of(Line.of("telltale " + Version.get())));
            return Runner.DONE;
        } else if (first.equals("--help") || first.equals("-h")) {
            words.set(index, "help");
        }
        // With nothing to parse, the prompt need not wait for picocli.
        if (!words.isEmpty() && !words.equals(List.of("repl"))) {
            int status = interrupts.during(() -> runner.run(words));
            if (status != Runner.DONE || !runner.replWanted()) {
                return status;
            }
        }
        return Repl.run(runner, interrupts);
    }
}

package dev.telltale.internal.repl;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.shell.Interrupts;
import dev.telltale.internal.repl.shell.Repl;
import dev.telltale.internal.repl.shell.SavedJavaOptions;
import dev.telltale.internal.repl.shell.ScreenDetector;
import dev.telltale.internal.repl.shell.Version;
import dev.telltale.internal.repl.text.Line;
import java.util.ArrayList;
import java.util.List;

/** The {@code telltale} command. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        SavedJavaOptions.copyConsoleProperties(System.getenv(), System.getProperties());
        Screen screen = ScreenDetector.system();
        int status;
        try (Interrupts interrupts = Interrupts.install();
                Session session = new Session(new ProgramDiscovery())) {
            ScreenDetector.passInterrupts(screen, interrupts);
            status = run(List.of(arguments), new CommandRunner(CommandCatalog.all(), session, screen), interrupts);
        } catch (Screen.Closed outputClosed) {
            status = CommandRunner.DONE;
        }
        System.exit(status);
    }

    private static int run(List<String> arguments, CommandRunner runner, Interrupts interrupts) {
        List<String> words = new ArrayList<>(arguments);
        int index = CommandRunner.commandIndex(words);
        String first = index < words.size() ? words.get(index) : "";
        if (first.equals("--version") || first.equals("-V")) {
            runner.screen().print(List.of(Line.of("telltale " + Version.get())));
            return CommandRunner.DONE;
        } else if (first.equals("--help") || first.equals("-h")) {
            words.set(index, "help");
        }
        // With nothing to parse, the prompt need not wait for picocli.
        if (!words.isEmpty() && !words.equals(List.of("repl"))) {
            int status = interrupts.during(() -> runner.run(words));
            if (status != CommandRunner.DONE || !runner.replWanted()) {
                return status;
            }
        }
        return Repl.run(runner, interrupts);
    }
}

package dev.telltale.internal.repl.programs;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Dashboard;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.view.ResultView;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

@CommandHelp(
        text = "Where no window can open, it says why and starts the REPL.",
        examples = {"telltale ui", "telltale -t shop ui"})
@AutoInstrument(Policy.UNLESS_OWN_SPANS)
public final class UiCommand implements CommandAction {
    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        requireShell("ui", context);
        open(context.session().hasTarget() ? context.targets() : List.of(), context);
        return ResultView.NONE;
    }

    /** Returns when the window has been closed, or at once with the REPL to follow. */
    public static void open(List<Target> targets, CommandContext context) throws ClientException, InterruptedException {
        try {
            find().open(
                            targets,
                            context.session().mayInstrument() ? Policy.UNLESS_OWN_SPANS : Policy.NEVER,
                            context.session().sources().sourcePath());
        } catch (Dashboard.NoWindow e) {
            context.warn(e.getMessage() + " Here is the REPL instead.");
            context.continueInRepl();
        }
    }

    static void requireShell(String command, CommandContext context) throws UsageException {
        if (context.runner().session().isLasting()) {
            throw new UsageException(
                    "This starts a console of its own. Run \"telltale " + command + "\" from a shell.");
        }
    }

    private static Dashboard find() throws Dashboard.NoWindow {
        if (ClassLoader.getSystemResource("javafx/application/Platform.class") == null) {
            throw new Dashboard.NoWindow(
                    "No window can open: JavaFX is not on the class path. The launcher \"telltale\" adds"
                            + " it on Linux and macOS (x64 or ARM) and Windows (x64); this is "
                            + System.getProperty("os.name")
                            + " on " + System.getProperty("os.arch") + ".");
        }
        try {
            return ServiceLoader.load(Dashboard.class)
                    .findFirst()
                    .orElseThrow(() -> new Dashboard.NoWindow("The dashboard is not part of this installation."));
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new Dashboard.NoWindow("The dashboard cannot be loaded: " + e.getMessage() + ".");
        }
    }
}

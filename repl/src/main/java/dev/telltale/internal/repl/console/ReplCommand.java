package dev.telltale.internal.repl.console;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.view.ResultView;

@CommandHelp(
        text = "Reads commands from the terminal, or a script from standard input.",
        examples = {"telltale repl", "telltale -t shop"})
@AutoInstrument(Policy.UNLESS_OWN_SPANS)
final class ReplCommand implements CommandAction {
    @Override
    public ResultView run(CommandContext context) throws UsageException {
        if (context.runner().session().isLasting()) {
            throw new UsageException("This is the REPL already. \"connect TARGET\" changes the program.");
        }
        context.runner().setAlwaysJson(context.json());
        context.continueInRepl();
        return ResultView.NONE;
    }
}

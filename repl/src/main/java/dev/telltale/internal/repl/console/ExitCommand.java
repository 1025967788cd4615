package dev.telltale.internal.repl.console;

import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.view.ResultView;

@CommandHelp(text = "What this console attached or traced goes with it, unless it had `--keep`.", examples = "exit")
final class ExitCommand implements CommandAction {
    @Override
    public ResultView run(CommandContext context) {
        context.runner().wantExit();
        return ResultView.NONE;
    }
}

package dev.telltale.internal.repl.general;

import dev.telltale.internal.repl.command.Action;
import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Help;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.view.View;

@Help(
        text = "Reads commands from the terminal, or a script from standard input.",
        examples = {"telltale repl", "telltale -t shop"})
final class StartRepl implements Action {
    @Override
    public View run(Context context) throws UsageException {
        if (context.runner().session().isLasting()) {
            throw new UsageException("This is the REPL already. \"connect TARGET\" changes the program.");
        }
        context.runner().setAlwaysJson(context.json());
        context.continueInRepl();
        return View.NONE;
    }
}

package dev.telltale.internal.repl.general;

import dev.telltale.internal.repl.command.Action;
import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Help;
import dev.telltale.internal.repl.view.View;

@Help(text = "What this console attached or traced goes with it, unless it had `--keep`.", examples = "exit")
final class Exit implements Action {
    @Override
    public View run(Context context) {
        context.runner().wantExit();
        return View.NONE;
    }
}

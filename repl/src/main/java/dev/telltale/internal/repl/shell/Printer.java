package dev.telltale.internal.repl.shell;

import dev.telltale.internal.client.event.Source;
import dev.telltale.internal.client.model.Tap;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.command.Runner;
import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.view.EventView;

/** Shows what {@code print} handlers send, whatever else the console is doing. */
public final class Printer implements Tap {
    private final Runner runner;

    private Printer(Runner runner) {
        this.runner = runner;
    }

    public static void install(Runner runner) {
        runner.session().tap(new Printer(runner));
    }

    @Override
    public void notice(Source source, Message notice) {
        try {
            if (notice.text("topic").equals("print")) {
                runner.show(EventView.printed(source, notice));
            }
        } catch (Screen.Closed e) {
            runner.wantExit();
        }
    }
}

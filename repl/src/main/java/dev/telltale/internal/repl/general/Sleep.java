package dev.telltale.internal.repl.general;

import dev.telltale.internal.repl.command.Action;
import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Help;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.view.View;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Parameters;

@Help(text = "Handlers go on running meanwhile, and the console goes on watching.", examples = "sleep 5s")
final class Sleep implements Action {
    @Parameters(paramLabel = "TIME", converter = WatchOptions.Time.class, description = "Such as 500ms, 5s or 2m")
    private long nanos;

    @Override
    public View run(Context context) throws InterruptedException {
        TimeUnit.NANOSECONDS.sleep(nanos);
        return View.NONE;
    }
}

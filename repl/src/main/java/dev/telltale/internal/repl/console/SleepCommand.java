package dev.telltale.internal.repl.console;

import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.view.ResultView;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Parameters;

@CommandHelp(text = "Handlers go on running meanwhile, and the console goes on watching.", examples = "sleep 5s")
final class SleepCommand implements CommandAction {
    @Parameters(paramLabel = "TIME", converter = WatchOptions.Time.class, description = "Such as 500ms, 5s or 2m")
    private long nanos;

    @Override
    public ResultView run(CommandContext context) throws InterruptedException {
        TimeUnit.NANOSECONDS.sleep(nanos);
        return ResultView.NONE;
    }
}

package dev.telltale.internal.repl.console;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.ScriptReader;
import dev.telltale.internal.repl.shell.PrintHandlerOutput;
import dev.telltale.internal.repl.view.ResultView;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "One command a line, and # begins a comment. It stops at the first command that fails.",
        examples = "source checks.txt")
final class SourceCommand implements CommandAction {
    private static final int MAX_DEPTH = 16;
    private static final int MAX_LINES = 100_000;
    private static final ThreadLocal<Integer> DEPTH = ThreadLocal.withInitial(() -> 0);

    @Parameters(paramLabel = "FILE", description = "A text file, in UTF-8 or UTF-16")
    private Path file = Path.of("");

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        int depth = DEPTH.get();
        if (depth == MAX_DEPTH) {
            throw new ClientException("Scripts are " + MAX_DEPTH + " deep at " + file + ". Does it source itself?");
        }
        List<String> lines = read();
        CommandRunner runner = new CommandRunner(context.runner().listings(), context.session(), context.screen());
        runner.setAlwaysJson(context.json());
        if (!context.session().isLasting()) {
            context.session().makeLasting();
            PrintHandlerOutput.install(runner);
            if (context.session().hasTarget()
                    || context.session().discovery().only().isPresent()) {
                context.feeds();
            }
        }
        DEPTH.set(depth + 1);
        try {
            for (int i = 0; i < lines.size() && !runner.exitWanted(); i++) {
                int status = runner.run(lines.get(i));
                if (status != CommandRunner.DONE) {
                    context.warn("Stopped at line " + (i + 1) + " of " + file + ".");
                    context.exitWith(status);
                    break;
                }
            }
        } finally {
            DEPTH.set(depth);
        }
        return ResultView.NONE;
    }

    /** Reads the whole file first, so that no command runs if part of it cannot be decoded. */
    private List<String> read() throws ClientException {
        try (InputStream bytes = Files.newInputStream(file)) {
            ScriptReader script = new ScriptReader(bytes, file.toString());
            List<String> lines = new ArrayList<>();
            for (String line = script.next(); line != null; line = script.next()) {
                if (script.number() > MAX_LINES) {
                    throw new ClientException(file + " is over the limit of " + MAX_LINES + " lines. Split it.");
                }
                lines.add(line);
            }
            return lines;
        } catch (NoSuchFileException e) {
            throw new ClientException("There is no file " + file + ". Check its name.", e);
        } catch (IOException e) {
            throw new ClientException(file + " cannot be read. Check its permissions.", e);
        }
    }
}

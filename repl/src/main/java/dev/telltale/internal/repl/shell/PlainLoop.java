package dev.telltale.internal.repl.shell;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.ProbeConnection;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.ScriptReader;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The REPL without line editing: a piped script, an IDE's console or a dumb terminal. A script and an IDE look the
 * same, except that a person's input is slow to come. So the prompt appears only after a wait for input. It goes to
 * standard error, to keep it out of the results.
 */
final class PlainLoop {
    private static final long PROMPT_DELAY_MILLIS = 500;

    private final CommandRunner runner;
    private final Interrupts interrupts;
    private final BlockingQueue<Input> inputs = new ArrayBlockingQueue<>(1_000);
    private volatile boolean prompted;
    private volatile boolean atEnd;
    private volatile boolean busy;

    /** A line, or the end of the input with the error that caused it, if any. */
    private record Input(@Nullable String line, @Nullable String error) {}

    PlainLoop(CommandRunner runner, Interrupts interrupts) {
        this.runner = runner;
        this.interrupts = interrupts;
    }

    /** A failed command does not end the loop, but a script then exits with its status. */
    int run() {
        ProbeConnection.daemon("telltale-input", this::read).start();
        int worst = CommandRunner.DONE;
        try {
            while (!runner.exitWanted() && !interrupts.isTerminating()) {
                Input input = next();
                String line = input.line;
                if (line == null) {
                    worst = input.error == null ? worst : runner.fail(input.error, CommandRunner.FAILED);
                    break;
                }
                busy = true;
                int status = interrupts.during(() -> runner.run(line));
                busy = false;
                if (interrupts.wasPressed() && atEnd && !prompted) {
                    return CommandRunner.INTERRUPTED;
                }
                worst = status == CommandRunner.INTERRUPTED ? worst : Math.max(worst, status);
            }
        } catch (InterruptedException e) {
            return CommandRunner.INTERRUPTED;
        }
        return ScreenDetector.isTerminal() ? CommandRunner.DONE : worst;
    }

    private Input next() throws InterruptedException {
        Input input =
                inputs.poll(prompted || ScreenDetector.isTerminal() ? 0 : PROMPT_DELAY_MILLIS, TimeUnit.MILLISECONDS);
        if (input != null) {
            return input;
        }
        if (!prompted) {
            prompted = true;
            Repl.greet(runner);
            runner.context(runner.screen()).note("Here, Enter also stops a running command.");
        }
        System.err.print(Repl.prompt(runner) + " ");
        System.err.flush();
        return inputs.take();
    }

    private void read() {
        ScriptReader script = new ScriptReader(System.in, "the input");
        try {
            try {
                for (String line = script.next(); line != null; line = script.next()) {
                    // An IDE's console has no Ctrl-C.
                    if (line.isBlank() && prompted && busy && inputs.isEmpty()) {
                        interrupts.press();
                    } else {
                        inputs.put(new Input(line, null));
                    }
                }
                atEnd = true;
                inputs.put(new Input(null, null));
            } catch (ClientException e) {
                inputs.put(new Input(null, e.getMessage()));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

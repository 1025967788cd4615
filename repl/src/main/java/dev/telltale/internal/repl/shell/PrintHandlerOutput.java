package dev.telltale.internal.repl.shell;

import dev.telltale.internal.client.feed.ProbeConnection;
import dev.telltale.internal.client.reply.PrintedEvent;
import dev.telltale.internal.client.request.HandlerProtocol;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.EventView;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Shows what {@code print} handlers send, whatever else the console is doing. It prints in batches on its own thread,
 * so that a flood of events neither blocks the stream nor keeps the user from typing {@code detach}.
 */
public final class PrintHandlerOutput {
    private static final int MAX_WAITING = 20_000;

    /** A longer backlog would go on scrolling well after {@code detach}. */
    private static final int MAX_WAITING_ON_TERMINAL = 500;

    private static final long PAUSE_MILLIS = 50;

    private final CommandRunner runner;
    private final BlockingQueue<ResultView> waiting;
    private final AtomicLong skipped = new AtomicLong();

    private PrintHandlerOutput(CommandRunner runner) {
        this.runner = runner;
        waiting = new ArrayBlockingQueue<>(runner.screen().isInteractive() ? MAX_WAITING_ON_TERMINAL : MAX_WAITING);
    }

    public static void install(CommandRunner runner) {
        PrintHandlerOutput printer = new PrintHandlerOutput(runner);
        Thread thread = ProbeConnection.daemon("telltale-print", printer::printUntilClosed);
        runner.session().addListener(HandlerProtocol.onPrint(printer::enqueue));
        runner.session().onClose(() -> {
            thread.interrupt();
            printer.print(new ArrayList<>());
        });
        thread.start();
    }

    private void enqueue(PrintedEvent event) {
        if (!waiting.offer(EventView.printed(event))) {
            skipped.addAndGet(1 + event.skipped());
        }
    }

    private void printUntilClosed() {
        try {
            while (true) {
                print(new ArrayList<>(List.of(waiting.take())));
                Thread.sleep(PAUSE_MILLIS);
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void print(List<ResultView> batch) {
        waiting.drainTo(batch);
        try {
            runner.show(ResultView.all(batch));
        } catch (Screen.Closed e) {
            runner.wantExit();
        }
        long missed = skipped.getAndSet(0);
        if (missed > 0) {
            runner.context(runner.screen()).warn(TextFormats.count(missed, "event") + " came too fast to print.");
        }
    }
}

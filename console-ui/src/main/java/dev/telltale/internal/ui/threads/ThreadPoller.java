package dev.telltale.internal.ui.threads;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.reply.ThreadList;
import dev.telltale.internal.client.request.LibraryProtocol;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.ProgramChoice;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Asks the chosen program for its threads. It does so outside the queue of snapshots, because a stopped program would
 * hold up every view. Use it on the UI thread.
 */
final class ThreadPoller {
    private static final long GAP_NANOS = 900_000_000;

    private final ViewContext context;
    private final ProgramChoice program;
    private @Nullable ThreadList answer;
    private @Nullable ProgramRun answerer;
    private String refusal = "";
    private boolean asking;
    private long nextNanos = System.nanoTime();

    ThreadPoller(ViewContext context, ProgramChoice program) {
        this.context = context;
        this.program = program;
    }

    /** Null until the chosen program has answered. */
    @Nullable
    ThreadList answer() {
        return Objects.equals(answerer, program.source()) ? answer : null;
    }

    /** Why the program did not answer the last request, or empty. */
    String refusal() {
        return refusal;
    }

    /** Whether an answer can be expected. */
    boolean canAsk() {
        return program.running().get() && !context.paused().get();
    }

    void forget() {
        answer = null;
        refusal = "";
        nextNanos = System.nanoTime();
    }

    /** Asks, unless it has just done so. An answer is followed by a refresh. */
    void poll() {
        if (asking || !canAsk() || System.nanoTime() - nextNanos < 0) {
            return;
        }
        asking = true;
        nextNanos = System.nanoTime() + GAP_NANOS;
        ProgramRun asked = program.source();
        program.send(LibraryProtocol.threads(), list -> accept(asked, list, ""), reason -> accept(asked, null, reason));
    }

    private void accept(@Nullable ProgramRun asked, @Nullable ThreadList list, String reason) {
        asking = false;
        if (canAsk() && Objects.equals(asked, program.source())) {
            answer = list;
            answerer = asked;
            refusal = reason;
            context.refresh();
        }
    }
}

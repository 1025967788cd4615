package com.example.subject;

import java.util.concurrent.Semaphore;

/** A thread that waits at two lines of one method in turn. */
public final class Turnstile {
    private static final Semaphore TICKETS = new Semaphore(0);

    private static volatile int line;

    private Turnstile() {}

    /** Returns the line at which the thread then waits. */
    public static int start() {
        Thread visitor = new Thread(Turnstile::visit, "visitor");
        visitor.setDaemon(true);
        visitor.start();
        return awaitQueue(0);
    }

    /** Lets the thread go on to its second wait. */
    public static int admit() {
        int first = line;
        TICKETS.release();
        return awaitQueue(first);
    }

    static void visit() {
        TICKETS.acquireUninterruptibly(oneTicket());
        TICKETS.acquireUninterruptibly(oneTicket());
    }

    private static int oneTicket() {
        line = new Throwable().getStackTrace()[1].getLineNumber();
        return 1;
    }

    private static int awaitQueue(int earlierLine) {
        while (line == earlierLine || !TICKETS.hasQueuedThreads()) {
            Thread.onSpinWait();
        }
        return line;
    }
}

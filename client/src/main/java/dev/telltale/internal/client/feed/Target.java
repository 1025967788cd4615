package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.model.Model;

/** Something that a console can look at. It can be opened many times. */
public interface Target {
    /** What to call it in a prompt or a title. */
    String label();

    /** Whether it is a running program, and not a file. */
    boolean isLive();

    /**
     * Starts feeding a model, on its own thread. Add listeners first, or they miss the beginning. For a program, this
     * returns when the registry has arrived and events are on. For a file, it returns when the file's format has been
     * checked.
     */
    Feed open(Model model) throws ClientException, InterruptedException;
}

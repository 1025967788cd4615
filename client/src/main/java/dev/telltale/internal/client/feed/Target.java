package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.model.Model;

/** Something that a console can look at. It can be opened many times. */
public interface Target {
    /** What to call it in a prompt or a title. */
    String label();

    /** Whether it is a running program, and not a file. */
    boolean isLive();

    /**
     * Starts feeding a model, on a thread of its own. Add taps first, or they miss the beginning. For a program, it
     * returns once the registry has arrived and events are on; for a file, once the file is known to be of the right sort.
     */
    Feed open(Model model) throws ClientException, InterruptedException;
}

package dev.telltale.internal.client.encoding;

import dev.telltale.internal.client.feed.ClientException;

/** Gives the streams of one or more programs, once. */
public interface FrameSource {
    /**
     * Blocks until there is no more, or the output is full. Returns a warning for the user, or nothing.
     *
     * @throws ClientException if the input is damaged. The output has had all that came before the damage
     */
    String read(FrameOutput output) throws ClientException;

    /** After reading: what the input cannot show, as sentences for the user. */
    default String caveats() {
        return "";
    }

    /** How much has been read, from 0 to 1. Any thread may ask. */
    double progress();
}

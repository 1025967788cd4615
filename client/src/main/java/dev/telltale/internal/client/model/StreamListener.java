package dev.telltale.internal.client.model;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.sample.SampleRound;

/**
 * Sees the stream as it passes. Calls come on the thread that reads a feed, one at a time, outside the model's lock. A
 * slow listener holds up that feed, replies included: a recording waits, and a live program counts what it then drops.
 */
public interface StreamListener {
    /** Whether to get the events and drops of this name. It is asked once for each name, under the model's lock. */
    default boolean wants(String name) {
        return false;
    }

    /** Events come in order of time, at each tick. */
    default void event(EventRecord event) {}

    /** @param ofSpan whether the name is a start or an ending of a spannable prefix */
    default void dropped(String name, boolean ofSpan, long count) {}

    /** Each finished trace, whether or not it is retained. */
    default void trace(Trace trace) {}

    /** One round of stack samples, taken at this time since 1970. */
    default void samples(ProgramRun source, SampleRound round, long timeNanos) {}

    /** The stream has reached this time since 1970, and what happened before has been passed on. */
    default void tick(long timeNanos) {}

    default void notice(ProgramRun source, Message notice) {}
}

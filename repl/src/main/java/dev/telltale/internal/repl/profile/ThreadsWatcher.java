package dev.telltale.internal.repl.profile;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Asks a program for its threads once a second, from inside a watch, where nothing may be thrown. */
final class ThreadsWatcher {
    private static final long INTERVAL_NANOS = 1_000_000_000;

    private final Question question;
    private final Consumer<ThreadsReport> receiver;
    private long dueNanos;
    private @Nullable ClientException failure;

    /** One request for the threads. */
    interface Question {
        ThreadsReport ask() throws ClientException, InterruptedException;
    }

    ThreadsWatcher(Question question, long firstDelayNanos, Consumer<ThreadsReport> receiver) {
        this.question = question;
        this.receiver = receiver;
        dueNanos = System.nanoTime() + firstDelayNanos;
    }

    /** Asks if that is due. Returns whether to go on. */
    boolean poll(boolean paused) {
        try {
            if (!paused && System.nanoTime() - dueNanos >= 0) {
                receiver.accept(question.ask());
                dueNanos = System.nanoTime() + INTERVAL_NANOS;
            }
            return true;
        } catch (ClientException e) {
            failure = e;
            return false;
        } catch (InterruptedException ctrlC) {
            return false;
        }
    }

    /** A program that has exited is no failure: the last answer still stands. */
    void throwIfFailed(Feed feed) throws ClientException {
        if (failure != null && feed.status().phase() == Feed.Phase.LIVE) {
            throw failure;
        }
    }
}

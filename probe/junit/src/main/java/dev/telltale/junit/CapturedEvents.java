package dev.telltale.junit;

import dev.telltale.Event;
import dev.telltale.junit.Capture.Snapshot;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * The events of one test, from {@link CaptureEvents}. Any thread may use it. An assertion that fails throws an {@link
 * AssertionError} that says why the nearest candidates did not match, and prints what was seen as a tree.
 *
 * <p>Where an {@link Expected#span} matches, the event returned is that span's ending, which has all its fields.
 */
public final class CapturedEvents {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);

    private final Capture capture;

    CapturedEvents(Capture capture) {
        this.capture = capture;
    }

    /** A copy of every event so far, in order of arrival, with the starts and endings of spans. */
    public List<Event> all() {
        return capture.snapshot().events();
    }

    /** The matches so far: events in order of arrival, spans in order of their start. */
    public List<Event> find(Expected expected) {
        return expected.findIn(new EventForest(all()));
    }

    /** Asserts that there is at least one match now, and returns the first. */
    public Event assertSeen(Expected expected) {
        return await(1, expected, Duration.ZERO).get(0);
    }

    /** Asserts that there are exactly this many matches now, and returns them. */
    public List<Event> assertSeen(int times, Expected expected) {
        checkCount(times, 0);
        Snapshot seen = capture.snapshot();
        EventForest forest = new EventForest(seen.events());
        List<Event> found = expected.findIn(forest);
        if (found.size() != times) {
            String wanted = times == 0 ? "no" : "exactly " + times + " of";
            throw new AssertionError(
                    FailureMessage.failure(wanted + " " + expected, expected, found.size(), times, seen));
        } else if (times == 0) {
            expected.misnamed(forest).ifPresent(advice -> {
                throw new AssertionError(FailureMessage.misnamed(expected, advice, forest));
            });
        }
        return found;
    }

    /** Asserts that there is no match now. It does not wait, so first wait for the work that must not emit one. It also fails if an {@link Expected#event} names a span that ran, or an {@link Expected#span} names an event that came. */
    public void assertNotSeen(Expected expected) {
        assertSeen(0, expected);
    }

    /** Waits up to ten seconds for a match, and returns the first. One that has already come counts. */
    public Event await(Expected expected) {
        return await(1, expected, DEFAULT_TIMEOUT).get(0);
    }

    /**
     * Waits until there are at least this many matches, and returns all that there are. If the thread is interrupted, the
     * assertion fails and the interrupt stays set.
     */
    public List<Event> await(int times, Expected expected, Duration timeout) {
        checkCount(times, 1);
        long limitNanos = Math.max(0, TimeUnit.NANOSECONDS.convert(timeout));
        long start = System.nanoTime();
        while (true) {
            long leftNanos = limitNanos - (System.nanoTime() - start);
            Snapshot seen = capture.snapshot();
            List<Event> found = expected.findIn(new EventForest(seen.events()));
            if (found.size() >= times) {
                return found;
            } else if (leftNanos <= 0 || !awaitChange(seen, leftNanos)) {
                String wanted = (times == 1 ? "" : "at least " + times + " of ")
                        + expected
                        + (limitNanos == 0 ? "" : " within " + timeout.toMillis() + " ms")
                        + (leftNanos > 0 ? " (the wait was interrupted)" : "");
                throw new AssertionError(FailureMessage.failure(wanted, expected, found.size(), times, seen));
            }
        }
    }

    /** Forgets the events so far, such as those of a test's set-up. */
    public void clear() {
        capture.clear();
    }

    /** The events so far as a tree, for people to read. Secrets are masked. The layout may change. */
    @Override
    public String toString() {
        return FailureMessage.tree(new EventForest(all()));
    }

    private boolean awaitChange(Snapshot seen, long nanos) {
        try {
            capture.awaitChange(seen, nanos);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private static void checkCount(int times, int least) {
        if (times < least) {
            throw new IllegalArgumentException("times is " + times + ". Give " + least + " or more.");
        }
    }
}

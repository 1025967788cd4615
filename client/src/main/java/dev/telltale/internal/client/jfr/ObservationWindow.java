package dev.telltale.internal.client.jfr;

import dev.telltale.internal.client.jfr.Observation.Kind;
import dev.telltale.internal.protocol.sample.Activity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Puts observations in order of time, in bounded memory. A file has them only roughly in order: each thread has a buffer of its
 * own, and a wait is written when it ends. This also works out what only neighbouring observations can tell.
 */
final class ObservationWindow {
    private static final long MAX_BYTES =
            Math.min(96L << 20, Runtime.getRuntime().maxMemory() / 8);

    /** With a share of its stack, which belongs to the chunk that it came from. */
    private static final int OBSERVATION_BYTES = 320;

    /** In one period, the JDK samples at most this many threads that run Java code, and one in a native method. */
    private static final int JAVA_THREADS_IN_A_PERIOD = 5;

    /** What a lock's owner did longer than this before it let go may not have been inside the lock. */
    private static final long OWNER_SEEN_NANOS = 25_000_000;

    private final JfrSettings settings;
    private List<Observation> held = new ArrayList<>();
    private long bytes;

    ObservationWindow(JfrSettings settings) {
        this.settings = settings;
    }

    void add(Observation seen) {
        held.add(seen);
        bytes += OBSERVATION_BYTES + seen.fieldBytes;
    }

    boolean isFull() {
        return bytes > MAX_BYTES;
    }

    /** Removes the earliest observations: all of them, or two thirds. */
    List<Observation> takeOldest(boolean all) {
        held.sort(Comparator.comparingLong((Observation seen) -> seen.startNanos)
                .thenComparingLong(seen -> -seen.endNanos));
        if (!settings.isFromAsyncProfiler()) {
            weigh(Kind.EXECUTION, JfrTypes.EXECUTION, JAVA_THREADS_IN_A_PERIOD);
        }
        weigh(Kind.NATIVE, JfrTypes.NATIVE, 1);
        findStillThreads();
        findOwners();
        int count = all ? held.size() : held.size() * 2 / 3;
        List<Observation> taken = held.subList(0, count);
        countMissedPeriods(taken);
        held = new ArrayList<>(held.subList(count, held.size()));
        bytes = held.stream()
                .mapToLong(seen -> OBSERVATION_BYTES + seen.fieldBytes)
                .sum();
        return taken;
    }

    /**
     * The JDK goes round the threads in the order in which they started, a few in each period. A thread is sampled once in
     * each such turn, so its sample stands for the whole turn.
     */
    private void weigh(Kind kind, String type, int threadsInAPeriod) {
        List<Observation> turn = new ArrayList<>();
        long period = 0;
        for (Observation seen : held) {
            if (seen.kind != kind) {
                continue;
            }
            Observation last = turn.isEmpty() ? null : turn.get(turn.size() - 1);
            // After a period with no sample, the sampler has been all the way round.
            if (last != null
                    && (seen.osThreadId <= last.osThreadId || seen.startNanos - last.startNanos > 3 * period)) {
                endTurn(turn, period, threadsInAPeriod);
            }
            period = turn.isEmpty() ? settings.periodNanos(type, seen.startNanos) : period;
            turn.add(seen);
        }
        endTurn(turn, period, threadsInAPeriod);
    }

    private static void endTurn(List<Observation> turn, long periodNanos, int threadsInAPeriod) {
        long weight = Math.max(periodNanos, periodNanos * turn.size() / threadsInAPeriod);
        turn.forEach(seen -> seen.weightNanos = weight);
        turn.clear();
    }

    /** A thread that is seen again and again in one native call, and never anywhere else, is blocked there. */
    private void findStillThreads() {
        Map<Long, List<Observation>> runs = new HashMap<>();
        for (Observation seen : held) {
            List<Observation> run = runs.get(seen.threadId);
            if (run != null && (seen.kind != Kind.NATIVE || !Objects.equals(seen.stack, run.get(0).stack))) {
                endRun(run);
                runs.remove(seen.threadId);
            }
            if (seen.kind == Kind.NATIVE) {
                runs.computeIfAbsent(seen.threadId, id -> new ArrayList<>()).add(seen);
            }
        }
        runs.values().forEach(ObservationWindow::endRun);
    }

    private static void endRun(List<Observation> run) {
        long nanos = run.get(run.size() - 1).startNanos - run.get(0).startNanos;
        run.forEach(seen -> seen.stillNanos = Math.max(seen.stillNanos, nanos));
    }

    /** While some thread stays in one native call, each period has a native sample, unless the sampler got no processor. */
    private void countMissedPeriods(List<Observation> taken) {
        List<Observation> samples =
                taken.stream().filter(seen -> seen.kind == Kind.NATIVE).toList();
        if (samples.size() > 1) {
            long from = samples.get(0).startNanos;
            long nanos = samples.get(samples.size() - 1).startNanos - from;
            if (samples.stream().anyMatch(seen -> seen.stillNanos >= nanos - nanos / 10)) {
                settings.duePeriods += nanos / settings.periodNanos(JfrTypes.NATIVE, from);
                settings.sampledPeriods += samples.size();
            }
        }
    }

    private void findOwners() {
        Map<Long, NavigableMap<Long, Observation>> byEnd = new HashMap<>();
        held.stream()
                .filter(seen -> seen.ownerId > 0)
                .forEach(seen -> byEnd.putIfAbsent(seen.ownerId, new TreeMap<>()));
        for (Observation seen : held) {
            NavigableMap<Long, Observation> own = byEnd.get(seen.threadId);
            boolean shows = seen.kind == Kind.EXECUTION || seen.kind == Kind.CPU_TIME || seen.kind == Kind.WAIT;
            if (own != null && shows && seen.activity != Activity.LOCK) {
                own.put(seen.endNanos, seen);
            }
        }
        for (Observation wait : held) {
            NavigableMap<Long, Observation> own = byEnd.get(wait.ownerId);
            Map.Entry<Long, Observation> last = own == null ? null : own.floorEntry(wait.endNanos);
            if (last != null && last.getKey() > Math.max(wait.startNanos, wait.endNanos - OWNER_SEEN_NANOS)) {
                wait.ownerStack = last.getValue().stack;
                wait.ownerActivity = last.getValue().kind == Kind.WAIT ? last.getValue().activity : Activity.RUNNING;
            }
        }
    }
}

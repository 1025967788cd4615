package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The model that feeds write to. If restarts are followed, each run gets a new one, so that no figures are mixed. */
final class RunModels {
    /** Spring's devtools start the application on a new thread of this name each time. */
    private static final String DEVTOOLS_THREAD = "restartedMain";

    private static final long HAND_OVER_NANOS = TimeUnit.SECONDS.toNanos(2);

    /** Each listener, with the action that removes it from the current model. */
    private final IdentityHashMap<StreamListener, Runnable> listeners = new IdentityHashMap<>();

    private volatile Model current;
    private volatile @Nullable RestartListener restartListener;

    RunModels(Model first) {
        current = first;
    }

    Model current() {
        return current;
    }

    boolean followsRestarts() {
        return restartListener != null;
    }

    synchronized RestartListener followRestarts(Supplier<RestartListener> newListener) {
        RestartListener listener = restartListener;
        if (listener == null) {
            listener = newListener.get();
            restartListener = listener;
            addListener(new DevtoolsRestarts());
        }
        return listener;
    }

    synchronized Runnable addListener(StreamListener listener) {
        listeners.put(listener, current.addListener(listener));
        return () -> removeListener(listener);
    }

    /** Makes a new model the current one, and returns the old one. Each feed moves over at its next frame. */
    synchronized Model startRun() {
        Model ended = current;
        Model next = new Model();
        listeners.replaceAll((listener, remove) -> {
            remove.run();
            return next.addListener(listener);
        });
        current = next;
        return ended;
    }

    /** Tells the listener, once every feed has left the old model. It does not wait long for a stopped program. */
    void announce(Restart restart, Model ended) {
        long began = System.nanoTime();
        while (!ended.hasEnded() && System.nanoTime() - began < HAND_OVER_NANOS) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
        Objects.requireNonNull(restartListener).restarted(restart, ended);
    }

    private synchronized void removeListener(StreamListener listener) {
        Optional.ofNullable(listeners.remove(listener)).ifPresent(Runnable::run);
    }

    /** Sees a restart inside a JVM by the samples of the thread that runs it. */
    private final class DevtoolsRestarts implements StreamListener {
        private final Map<ProgramRun, Long> newestThreads = Collections.synchronizedMap(new WeakHashMap<>());

        @Override
        public void samples(ProgramRun source, SampleRound round, long timeNanos) {
            for (StackSample sample : round.samples()) {
                if (sample.thread().equals(DEVTOOLS_THREAD)
                        && sample.threadId() > newestThreads.getOrDefault(source, 0L)) {
                    boolean first = newestThreads.put(source, sample.threadId()) == null;
                    // The first such thread may be the JVM's own start, if the console came early.
                    if (!first || hasServed()) {
                        Restart restart = new Restart(source.name(), source.pid(), true, List.of(), List.of());
                        Model ended = startRun();
                        ProbeConnection.daemon("telltale-restart", () -> announce(restart, ended))
                                .start();
                    }
                }
            }
        }

        private boolean hasServed() {
            return current.profile().workloads().stream()
                    .anyMatch(stats -> stats.workload().kind() == Workload.Kind.ROUTE);
        }
    }
}

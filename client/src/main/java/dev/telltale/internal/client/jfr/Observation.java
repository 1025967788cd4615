package dev.telltale.internal.client.jfr;

import dev.telltale.internal.protocol.sample.Activity;
import java.util.Map;
import jdk.jfr.consumer.RecordedStackTrace;
import org.jspecify.annotations.Nullable;

/** One event of a Flight Recorder file, reduced to what the timeline needs. */
final class Observation {
    /** What was observed. */
    enum Kind {
        /** A thread ran Java code. From async-profiler, it used the processor. */
        EXECUTION,
        /** A thread was in a native method, where it may run or wait. */
        NATIVE,
        /** A thread used the processor for a time that the sample states. */
        CPU_TIME,
        /** One or more of async-profiler's wall-clock samples. */
        WALL_RUNNING,
        WALL_SLEEPING,
        /** A measured wait. */
        WAIT,
        ALLOCATION,
        /** An allocation that began a new buffer or did not fit one. It counts only where the file has no allocation samples. */
        BUFFER_ALLOCATION,
        GC_PAUSE,
        HEAP,
        CPU_LOAD,
        CUSTOM
    }

    final Kind kind;
    final long startNanos;
    long endNanos;

    long threadId;
    long osThreadId;
    String thread = "";

    @Nullable
    RecordedStackTrace stack;

    /** Bytes, a number of samples or a share in millionths, as the kind needs. */
    long amount;

    /** Whether an execution sample states that its thread was runnable. */
    boolean runnable;

    /** The time that a sample stands for. */
    long weightNanos;

    /** For how long the thread was seen in the same native method, with nothing else in between. */
    long stillNanos;

    /** For a wait whose event says what it is. Otherwise the stack decides. */
    @Nullable
    Activity activity;

    String lock = "";
    String owner = "";
    long ownerId;

    /** The last that the lock's previous owner was seen to do before it let go. */
    @Nullable
    RecordedStackTrace ownerStack;

    @Nullable
    Activity ownerActivity;

    /** If not empty, this is also shown as an event or a span. */
    String eventName = "";

    Map<String, Number> measurements = Map.of();
    Map<String, @Nullable Object> metadata = Map.of();

    /** About how much memory its fields take. */
    int fieldBytes;

    Observation(Kind kind, long startNanos) {
        this.kind = kind;
        this.startNanos = startNanos;
        this.endNanos = startNanos;
    }

    long durationNanos() {
        return endNanos - startNanos;
    }
}

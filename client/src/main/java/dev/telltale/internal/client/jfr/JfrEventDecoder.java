package dev.telltale.internal.client.jfr;

import dev.telltale.internal.client.encoding.ImportedNames;
import dev.telltale.internal.client.jfr.Observation.Kind;
import dev.telltale.internal.protocol.sample.Activity;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedObject;
import jdk.jfr.consumer.RecordedThread;
import org.jspecify.annotations.Nullable;

/** Turns each event into an observation or a setting. The JDK's other events are skipped. */
final class JfrEventDecoder {
    /** A thread's first allocation sample also has all that the thread allocated before the recording began. */
    private static final long MAX_FIRST_ALLOCATION_BYTES = 1 << 20;

    private static final int MAX_THREADS = 100_000;
    private static final int MAX_TYPES = 10_000;
    private static final long CPU_LOAD_NANOS = 1_000_000_000;

    private final JfrSettings settings;
    private final ImportedNames customNames = new ImportedNames("jfr.event");
    private final Set<Long> allocatingThreads = new HashSet<>();
    private final Supplier<List<jdk.jfr.EventType>> types;
    private final Map<Long, String> typeNames = new HashMap<>();

    /** @param types those that the file defines */
    JfrEventDecoder(JfrSettings settings, Supplier<List<jdk.jfr.EventType>> types) {
        this.settings = settings;
        this.types = types;
    }

    void decode(RecordedEvent event, long timeNanos, Consumer<Observation> out) {
        String type = event.getEventType().getName();
        if (settings.seenTypes.size() < MAX_TYPES) {
            settings.seenTypes.add(type);
        }
        Observation seen = switch (type) {
            case JfrTypes.EXECUTION, JfrTypes.WALL -> execution(event, type, timeNanos);
            case JfrTypes.NATIVE -> onThread(Kind.NATIVE, event, "sampledThread", timeNanos);
            case JfrTypes.CPU_TIME -> cpuTime(event, timeNanos);
            case JfrTypes.MONITOR_ENTER -> monitor(event, timeNanos);
            case JfrTypes.MONITOR_WAIT, JfrTypes.PARK -> waiting(event, timeNanos, null);
            case JfrTypes.SLEEP -> waiting(event, timeNanos, Activity.SLEEP);
            case "jdk.SocketRead" -> socket(event, timeNanos, "jvm.socket.read", "bytesRead");
            case "jdk.SocketWrite" -> socket(event, timeNanos, "jvm.socket.write", "bytesWritten");
            case "jdk.FileRead" -> file(event, timeNanos, "jvm.file.read", "bytesRead");
            case "jdk.FileWrite" -> file(event, timeNanos, "jvm.file.write", "bytesWritten");
            case "jdk.FileForce" -> file(event, timeNanos, "jvm.file.force", "bytes");
            case JfrTypes.ALLOCATION -> allocationSample(event, timeNanos);
            case "jdk.ObjectAllocationInNewTLAB" -> allocation(Kind.BUFFER_ALLOCATION, event, timeNanos, "tlabSize");
            case "jdk.ObjectAllocationOutsideTLAB" ->
                allocation(Kind.BUFFER_ALLOCATION, event, timeNanos, "allocationSize");
            case "jdk.GCPhasePause" -> pause(event, timeNanos);
            case "jdk.GCHeapSummary" -> heap(event, timeNanos);
            case "jdk.CPULoad" -> cpuLoad(event, timeNanos);
            default -> {
                if (!type.startsWith("jdk.") && !type.startsWith("profiler.")) {
                    yield custom(event, type, timeNanos);
                }
                note(event, type, timeNanos);
                yield null;
            }
        };
        if (seen != null) {
            out.accept(seen);
        }
    }

    private void note(RecordedEvent event, String type, long timeNanos) {
        switch (type) {
            case "jdk.ActiveSetting" -> {
                if (typeNames.isEmpty()) {
                    types.get().forEach(each -> typeNames.putIfAbsent(each.getId(), each.getName()));
                }
                settings.set(
                        typeNames.getOrDefault(JfrValues.number(event, "id"), ""),
                        JfrValues.text(event, "name"),
                        JfrValues.text(event, "value"),
                        timeNanos);
            }
            case "jdk.JVMInformation" -> {
                settings.command = JfrValues.text(event, "javaArguments");
                settings.pid = JfrValues.number(event, "pid");
                settings.startedMillis = JfrValues.number(event, "jvmStartTime");
                settings.javaVersion = JfrValues.text(event, "jvmVersion").replaceFirst(".*JRE \\(([^)]*)\\).*", "$1");
            }
            case "jdk.InitialSystemProperty" -> property(JfrValues.text(event, "key"), JfrValues.text(event, "value"));
            case "jdk.CPUInformation" -> settings.processors = JfrValues.number(event, "hwThreads");
            case "jdk.GCHeapConfiguration" -> settings.heapMaxBytes = JfrValues.number(event, "maxSize");
            case "jdk.CPUTimeSamplesLost" -> settings.lostCpuSamples += JfrValues.number(event, "lostSamples");
            default -> {}
        }
    }

    private void property(String key, String value) {
        switch (key) {
            case "java.class.path" -> settings.classPath = value;
            case "java.home" -> settings.javaHome = value;
            case "user.dir" -> settings.directory = value;
            default -> {}
        }
    }

    private static Observation onThread(Kind kind, RecordedEvent event, String threadField, long timeNanos) {
        Observation seen = new Observation(kind, timeNanos);
        if (JfrValues.get(event, threadField) instanceof RecordedThread thread) {
            seen.threadId = thread.getJavaThreadId() > 0 ? thread.getJavaThreadId() : thread.getOSThreadId() << 32;
            seen.osThreadId = thread.getOSThreadId();
            seen.thread = JfrValues.threadName(thread);
        }
        seen.stack = event.getStackTrace();
        return seen;
    }

    private static Observation lasting(Kind kind, RecordedEvent event, long timeNanos) {
        Observation seen = onThread(kind, event, "eventThread", timeNanos);
        seen.endNanos += JfrValues.nanos(event.getDuration());
        return seen;
    }

    private static Observation execution(RecordedEvent event, String type, long timeNanos) {
        boolean sleeping = JfrValues.text(event, "state").equals("STATE_SLEEPING");
        Kind kind = sleeping ? Kind.WALL_SLEEPING : type.equals(JfrTypes.WALL) ? Kind.WALL_RUNNING : Kind.EXECUTION;
        Observation seen = onThread(kind, event, "sampledThread", timeNanos);
        seen.amount = Math.max(1, Math.min(1 << 20, JfrValues.number(event, "samples")));
        // The JDK marks its samples of running code as runnable, and async-profiler only its wall-clock samples.
        seen.runnable = JfrValues.text(event, "state").equals("STATE_RUNNABLE");
        return seen;
    }

    private static Observation cpuTime(RecordedEvent event, long timeNanos) {
        Observation seen = onThread(Kind.CPU_TIME, event, "eventThread", timeNanos);
        seen.weightNanos = JfrValues.nanos(event.getDuration("samplingPeriod"));
        return seen;
    }

    private static Observation waiting(RecordedEvent event, long timeNanos, @Nullable Activity activity) {
        Observation seen = lasting(Kind.WAIT, event, timeNanos);
        seen.activity = activity;
        return seen;
    }

    private static Observation monitor(RecordedEvent event, long timeNanos) {
        Observation seen = waiting(event, timeNanos, Activity.LOCK);
        seen.lock = JfrValues.text(event, "monitorClass");
        if (JfrValues.get(event, "previousOwner") instanceof RecordedThread owner) {
            seen.owner = JfrValues.threadName(owner);
            seen.ownerId = owner.getJavaThreadId();
        }
        Map<String, @Nullable Object> fields =
                seen.owner.isEmpty() ? Map.of("lock", seen.lock) : Map.of("lock", seen.lock, "owner", seen.owner);
        return shownAs(seen, "jvm.lock.wait", Map.of("duration", seen.durationNanos()), fields);
    }

    private static Observation socket(RecordedEvent event, long timeNanos, String name, String bytesField) {
        String host = JfrValues.text(event, "host");
        String peer =
                (host.isEmpty() ? JfrValues.text(event, "address") : host) + ":" + JfrValues.number(event, "port");
        Observation seen = waiting(event, timeNanos, Activity.NETWORK);
        return shownAs(seen, name, transfer(seen, event, bytesField), Map.of("peer", peer));
    }

    /** A read with no path is one of a terminal or a pipe, which waits for someone else. */
    private static Observation file(RecordedEvent event, long timeNanos, String name, String bytesField) {
        String path = JfrValues.text(event, "path");
        if (path.isEmpty() && name.endsWith(".read")) {
            return waiting(event, timeNanos, Activity.WAITING);
        }
        Observation seen = waiting(event, timeNanos, Activity.FILE);
        return shownAs(seen, name, transfer(seen, event, bytesField), Map.of("file", path));
    }

    private static Map<String, Number> transfer(Observation seen, RecordedEvent event, String bytesField) {
        return Map.of("duration", seen.durationNanos(), "bytes", Math.max(0, JfrValues.number(event, bytesField)));
    }

    private static Observation shownAs(
            Observation seen, String name, Map<String, Number> measurements, Map<String, @Nullable Object> metadata) {
        seen.eventName = name;
        seen.measurements = measurements;
        seen.metadata = metadata;
        seen.fieldBytes = 256;
        return seen;
    }

    private Observation allocationSample(RecordedEvent event, long timeNanos) {
        Observation seen = allocation(Kind.ALLOCATION, event, timeNanos, "weight");
        if (allocatingThreads.size() < MAX_THREADS && allocatingThreads.add(seen.threadId)) {
            seen.amount = Math.min(seen.amount, MAX_FIRST_ALLOCATION_BYTES);
        }
        return seen;
    }

    private static Observation allocation(Kind kind, RecordedEvent event, long timeNanos, String bytesField) {
        Observation seen = onThread(kind, event, "eventThread", timeNanos);
        seen.amount = JfrValues.number(event, bytesField);
        return seen;
    }

    private static Observation pause(RecordedEvent event, long timeNanos) {
        Observation seen = lasting(Kind.GC_PAUSE, event, timeNanos);
        return shownAs(seen, "jvm.gc.pause", Map.of("duration", seen.durationNanos()), Map.of());
    }

    private Observation heap(RecordedEvent event, long timeNanos) {
        Observation seen = new Observation(Kind.HEAP, timeNanos);
        seen.amount = JfrValues.number(event, "heapUsed");
        if (settings.heapMaxBytes == 0 && JfrValues.get(event, "heapSpace") instanceof RecordedObject space) {
            settings.heapMaxBytes = JfrValues.number(space, "reservedSize");
        }
        return seen;
    }

    /** The event describes the time before it, which is a second in the usual settings. */
    private static Observation cpuLoad(RecordedEvent event, long timeNanos) {
        Observation seen = new Observation(Kind.CPU_LOAD, timeNanos - CPU_LOAD_NANOS);
        double share = JfrValues.fraction(event, "jvmUser") + JfrValues.fraction(event, "jvmSystem");
        seen.amount = (long) (Math.max(0, Math.min(1, share)) * 1_000_000);
        return seen;
    }

    private Observation custom(RecordedEvent event, String type, long timeNanos) {
        Observation seen = lasting(Kind.CUSTOM, event, timeNanos);
        seen.eventName = customNames.of(type);
        JfrValues.copyFields(event, seen);
        return seen;
    }
}

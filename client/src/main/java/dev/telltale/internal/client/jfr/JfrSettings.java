package dev.telltale.internal.client.jfr;

import dev.telltale.internal.protocol.Durations;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** What a Flight Recorder file says about its JVM and about how it was recorded. It grows as the file is read. */
final class JfrSettings {
    private static final long MILLI = 1_000_000;
    private static final int MAX_SETTINGS = 10_000;
    private static final int MAX_CHANGES = 1_000;
    private static final Set<String> KEPT =
            Set.of("enabled", "period", "threshold", "interval", "wall", "event", "lock");

    /** The names of async-profiler's events whose interval is processor time. */
    private static final Set<String> CPU_EVENTS = Set.of("cpu", "itimer", "ctimer", "cpu-clock");

    private final String fileName;
    private final Map<String, NavigableMap<Long, String>> values = new HashMap<>();

    /** The types of which the file has had an event. */
    final Set<String> seenTypes = new HashSet<>();

    String command = "";
    String classPath = "";
    String directory = "";
    String javaHome = "";
    String javaVersion = "";
    long pid;
    long startedMillis;
    long processors;
    long heapMaxBytes;
    long lostCpuSamples;

    /** How often the JDK's sampler should have run, and how often it did, over the time in which that can be told. */
    long duePeriods;

    long sampledPeriods;

    JfrSettings(String fileName) {
        this.fileName = fileName;
    }

    void set(String type, String name, String value, long timeNanos) {
        if (KEPT.contains(name) && values.size() < MAX_SETTINGS) {
            NavigableMap<Long, String> changes = values.computeIfAbsent(type + "#" + name, key -> new TreeMap<>());
            Map.Entry<Long, String> before = changes.floorEntry(timeNanos);
            if (changes.size() < MAX_CHANGES
                    && (before == null || !before.getValue().equals(value))) {
                changes.put(timeNanos, value);
            }
        }
    }

    /** A setting at a time. A recording writes its settings a moment after it begins, so the first also holds before that. */
    String get(String type, String name, long timeNanos) {
        NavigableMap<Long, String> changes = values.get(type + "#" + name);
        if (changes == null || changes.isEmpty()) {
            return "";
        }
        Map.Entry<Long, String> entry = changes.floorEntry(timeNanos);
        return (entry == null ? changes.firstEntry() : entry).getValue();
    }

    boolean wasEnabled(String type) {
        return seenTypes.contains(type)
                || values.getOrDefault(type + "#enabled", new TreeMap<>()).containsValue("true");
    }

    /** Such as "20 ms" from the JDK, or a number of nanoseconds from async-profiler. */
    long nanos(String type, String name, long timeNanos, long otherwise) {
        String text = get(type, name, timeNanos);
        long nanos = text.matches("\\d{1,15}")
                ? Long.parseLong(text)
                : Durations.parseNanos(text).orElse(0);
        return nanos > 0 ? Math.min(nanos, 3_600_000 * MILLI) : otherwise;
    }

    /** The event that async-profiler sampled on; empty if the JDK took the samples, or there were none. */
    String profilerEvent() {
        return get("jdk.ActiveRecording", "event", 0);
    }

    boolean isFromAsyncProfiler() {
        return values.containsKey(JfrTypes.EXECUTION + "#interval") || values.containsKey("jdk.ActiveRecording#event");
    }

    /** Whether async-profiler sampled on something other than time, such as cache misses or a method's calls. */
    boolean countsOtherThanTime() {
        String event = profilerEvent();
        return !event.isEmpty() && !event.equals("wall") && !CPU_EVENTS.contains(event);
    }

    /** Whether async-profiler looked at every thread, running or not. */
    boolean hasWallSamples() {
        return profilerEvent().equals("wall")
                || !get(JfrTypes.EXECUTION, "wall", 0).isEmpty();
    }

    boolean hasProfilerCpuSamples() {
        return CPU_EVENTS.contains(profilerEvent());
    }

    /** The defaults here are async-profiler's, which writes 0 for them. */
    long wallPeriodNanos(long timeNanos) {
        long interval = profilerEvent().equals("wall") ? nanos(JfrTypes.EXECUTION, "interval", timeNanos, 0) : 0;
        return nanos(JfrTypes.EXECUTION, "wall", timeNanos, interval > 0 ? interval : 50 * MILLI);
    }

    long profilerCpuPeriodNanos(long timeNanos) {
        return nanos(JfrTypes.EXECUTION, "interval", timeNanos, 10 * MILLI);
    }

    /** The period of the JDK's own sampler, or its default where the file does not say. */
    long periodNanos(String type, long timeNanos) {
        return nanos(type, "period", timeNanos, 20 * MILLI);
    }

    /** The main class or jar, as the command line has it. */
    String launched() {
        return !classPath.isEmpty() && classPath.endsWith(".jar") && command.startsWith(classPath)
                ? classPath
                : command.split(" ", 2)[0];
    }

    /** The fields of a hello. The arguments are left out, because they may hold passwords. */
    Map<String, Object> hello() {
        String name = launched().replaceFirst(".*[/\\\\]", "");
        if (!name.endsWith(".jar")) {
            name = name.substring(name.lastIndexOf('.') + 1);
        }
        String separator = classPath.contains(";") || classPath.contains("\\") ? ";" : ":";
        return Map.of(
                "name", name.isEmpty() ? fileName : name,
                "pid", pid,
                "java", javaVersion,
                "noSamples", "",
                "started", startedMillis,
                "directory", directory,
                "javaHome", javaHome,
                "classPath", classPath.isEmpty() ? List.of() : List.of(classPath.split(separator, -1)));
    }
}

package dev.telltale.internal.client.jfr;

/** The names of the event types that more than one class here refers to. */
final class JfrTypes {
    static final String EXECUTION = "jdk.ExecutionSample";
    static final String NATIVE = "jdk.NativeMethodSample";
    static final String CPU_TIME = "jdk.CPUTimeSample";
    static final String WALL = "profiler.WallClockSample";
    static final String ALLOCATION = "jdk.ObjectAllocationSample";
    static final String MONITOR_ENTER = "jdk.JavaMonitorEnter";
    static final String MONITOR_WAIT = "jdk.JavaMonitorWait";
    static final String PARK = "jdk.ThreadPark";
    static final String SLEEP = "jdk.ThreadSleep";

    private JfrTypes() {}
}

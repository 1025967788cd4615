package dev.telltale.internal.client.profile;

/**
 * What sampling found of the whole JVM over some time. With several programs, their times are added up.
 *
 * @param timeNanos the end of that time, since 1970
 * @param sampledNanos for how long sampling was on
 * @param rounds how often the threads were looked at
 * @param costNanos for how long sampling held the program up, as the probe estimates it
 * @param gcNanos the time in garbage collection pauses
 * @param cpuNanos the processor time, of all cores together
 * @param heapUsedBytes at the end
 * @param heapMaxBytes 0 if there is no limit
 */
public record Usage(
        long timeNanos,
        long sampledNanos,
        long rounds,
        long costNanos,
        long gcNanos,
        long cpuNanos,
        long heapUsedBytes,
        long heapMaxBytes) {
    public static final Usage NONE = new Usage(0, 0, 0, 0, 0, 0, 0, 0);

    /** This and the time that follows it, as one. */
    public Usage plus(Usage later) {
        return new Usage(
                Math.max(timeNanos, later.timeNanos),
                sampledNanos + later.sampledNanos,
                rounds + later.rounds,
                costNanos + later.costNanos,
                gcNanos + later.gcNanos,
                cpuNanos + later.cpuNanos,
                later.heapUsedBytes,
                later.heapMaxBytes);
    }

    /** The share of the time that the program was paused for garbage collection. */
    public double gcShare() {
        return (double) gcNanos / Math.max(1, sampledNanos);
    }

    /** How many cores the program kept busy. */
    public double cores() {
        return (double) cpuNanos / Math.max(1, sampledNanos);
    }
}

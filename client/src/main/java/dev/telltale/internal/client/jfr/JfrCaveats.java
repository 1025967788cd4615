package dev.telltale.internal.client.jfr;

import dev.telltale.internal.protocol.Durations;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Says what a Flight Recorder file cannot show, from how it was recorded. */
final class JfrCaveats {
    private static final double MIN_CUT_SHARE = 0.01;
    private static final long MANY_LOST_SAMPLES = 100;

    private JfrCaveats() {}

    static String of(JfrSettings settings, JfrStacks stacks) {
        List<String> sentences = new ArrayList<>();
        if (settings.isFromAsyncProfiler()) {
            ofAsyncProfiler(settings, sentences);
        } else {
            ofJdk(settings, sentences);
        }
        double cut = (double) stacks.cutNanos / Math.max(1, stacks.allNanos);
        if (cut >= MIN_CUT_SHARE) {
            sentences.add("In " + Math.round(cut * 100) + "% of the time shown, stacks were cut at " + stacks.cutDepth
                    + " frames. To keep the outer ones, "
                    + (settings.isFromAsyncProfiler()
                            ? "raise async-profiler's jstackdepth."
                            : "start Java with -XX:FlightRecorderOptions:stackdepth=512."));
        }
        return String.join(" ", sentences);
    }

    private static void ofAsyncProfiler(JfrSettings settings, List<String> sentences) {
        if (settings.countsOtherThanTime()) {
            sentences.add("This file's samples count \"" + settings.profilerEvent()
                    + "\" and not time, so they are left out. Record with -e cpu or -e wall.");
        } else if (!settings.hasWallSamples()) {
            boolean locks = settings.wasEnabled(JfrTypes.MONITOR_ENTER);
            sentences.add(
                    settings.hasProfilerCpuSamples()
                            ? "This file shows processor time" + (locks ? " and lock waits" : "")
                                    + " only. For other waits, give async-profiler --wall 50ms."
                            : "This file has no samples of time. Record with -e cpu or -e wall.");
        }
    }

    private static void ofJdk(JfrSettings settings, List<String> sentences) {
        if (!settings.wasEnabled(JfrTypes.EXECUTION) && !settings.wasEnabled(JfrTypes.CPU_TIME)) {
            sentences.add("This file has no samples of running code. Record with settings=profile.");
        }
        List<String> waits = Stream.of(JfrTypes.MONITOR_ENTER, JfrTypes.MONITOR_WAIT, JfrTypes.PARK, JfrTypes.SLEEP)
                .filter(settings::wasEnabled)
                .toList();
        long threshold = waits.stream()
                .mapToLong(type -> settings.nanos(type, "threshold", Long.MAX_VALUE, 0))
                .max()
                .orElse(0);
        if (waits.isEmpty()) {
            sentences.add("It was recorded without locks, parks and sleeps, so shares leave those waits out.");
        } else {
            sentences.add("Flight Recorder leaves out lock waits, parks and sleeps "
                    + (threshold > 0 ? "under " + Durations.format(threshold) + ", and those " : "")
                    + "that had not ended, such as a deadlock.");
        }
        long missed = settings.duePeriods - settings.sampledPeriods;
        if (missed >= MANY_LOST_SAMPLES && missed * 4 >= settings.duePeriods) {
            sentences.add("Its sampler missed " + missed * 100 / settings.duePeriods
                    + "% of its periods, as it does on an overloaded machine, so sampled time is too low.");
        }
        if (settings.lostCpuSamples >= MANY_LOST_SAMPLES) {
            sentences.add("The JVM lost " + settings.lostCpuSamples + " samples of processor time.");
        }
    }
}

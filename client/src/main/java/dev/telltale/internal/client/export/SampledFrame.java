package dev.telltale.internal.client.export;

import dev.telltale.internal.client.profile.FrameTree;
import dev.telltale.internal.client.profile.SelfTime;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One bar of the flame graph that some samples make. The first level is what the threads were doing, and the frames lie
 * below it. The names are marked, so that they cannot be taken for spans.
 *
 * @param depth 0 for an activity
 * @param offsetNanos where it starts, counted from the start of the first bar
 * @param at the line with the most time, for a frame of the application
 */
record SampledFrame(
        int depth,
        String name,
        long samples,
        long offsetNanos,
        long totalNanos,
        long selfNanos,
        @Nullable CodeLocation at) {

    private record Placed(FrameTree tree, int depth, long startWeight) {}

    static long weightOf(Collection<StackSample> samples) {
        return samples.stream().mapToLong(StackSample::weightNanos).sum();
    }

    /** Divides a measured self time as {@code tree} and {@code flame} do. The part that no sample explains gets no frame. */
    static List<SampledFrame> divide(SelfTime selfTime, long selfNanos) {
        List<StackSample> scaled = new ArrayList<>();
        for (SelfTime.Part part : selfTime.parts()) {
            SiteTime site = part.time();
            double weightFactor = part.share() * selfNanos / Math.max(1, site.nanos());
            double countFactor = (double) part.samples() / Math.max(1, site.count());
            for (StackSample sample : site.samples()) {
                scaled.add(new StackSample(
                        0,
                        "",
                        0,
                        sample.activity(),
                        sample.stack(),
                        (long) Math.ceil(sample.count() * countFactor),
                        Math.round(sample.weightNanos() * weightFactor),
                        0,
                        0,
                        null));
            }
        }
        return divide(scaled, selfNanos - Math.round(selfNanos * selfTime.unsampledShare()));
    }

    /** Each parent comes before its children. The self times add up to exactly {@code nanos}, unless there is no sample. */
    static List<SampledFrame> divide(Collection<StackSample> samples, long nanos) {
        long weight = weightOf(samples);
        Map<Activity, List<StackSample>> byActivity = new EnumMap<>(Activity.class);
        for (StackSample sample : samples) {
            byActivity
                    .computeIfAbsent(sample.activity(), key -> new ArrayList<>())
                    .add(sample);
        }
        List<SampledFrame> frames = new ArrayList<>();
        long usedWeight = 0;
        for (Map.Entry<Activity, List<StackSample>> group : byActivity.entrySet()) {
            FrameTree root = FrameTree.of(group.getValue(), false);
            Deque<Placed> todo = new ArrayDeque<>(List.of(new Placed(root, 0, usedWeight)));
            usedWeight += root.totalNanos();
            while (!todo.isEmpty()) {
                Placed placed = todo.pop();
                FrameTree tree = placed.tree;
                long endWeight = placed.startWeight + tree.totalNanos();
                // The code that a GC pause stopped did not cause the pause, so it is not shown.
                boolean leaf = group.getKey() == Activity.GC;
                long childrenEndWeight = leaf ? placed.startWeight : endWeight - tree.selfNanos();
                long start = scale(placed.startWeight, weight, nanos);
                long end = scale(endWeight, weight, nanos);
                if (end <= start) {
                    continue;
                }
                frames.add(new SampledFrame(
                        placed.depth,
                        placed.depth == 0 ? "[sampled] " + group.getKey().phrase() : "~" + tree.name(),
                        tree.samples(),
                        start,
                        end - start,
                        end - scale(childrenEndWeight, weight, nanos),
                        tree.isApplication() ? tree.at() : null));
                for (int i = tree.children().size() - 1; i >= 0 && !leaf; i--) {
                    FrameTree child = tree.children().get(i);
                    childrenEndWeight -= child.totalNanos();
                    todo.push(new Placed(child, placed.depth + 1, childrenEndWeight));
                }
            }
        }
        return frames;
    }

    /** Positions are scaled, and not lengths, so that rounding loses no time. */
    private static long scale(long part, long weight, long nanos) {
        return part <= 0 ? 0 : part >= weight ? nanos : Math.min(nanos, (long) ((double) part / weight * nanos));
    }
}

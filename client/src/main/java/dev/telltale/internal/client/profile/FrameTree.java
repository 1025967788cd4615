package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Samples merged by their stacks, as a flame graph shows them. A node is a method, or all the frames of one library in a
 * row. It no longer changes once it is built.
 */
public final class FrameTree {
    private static final int MAX_NODES = 200_000;
    private static final CodeLocation NO_STACK =
            new CodeLocation("", "(stack not kept)", "", 0, CodeLocation.Origin.JDK);

    private final String name;
    private final @Nullable CodeLocation frame;
    private final boolean folded;
    private final Map<Activity, Long> states = new EnumMap<>(Activity.class);
    private final Map<String, FrameTree> byName = new HashMap<>(2);
    private final Map<CodeLocation, Long> lines = new HashMap<>(2);
    private final Map<CodeLocation, Long> callers = new HashMap<>(2);
    private List<FrameTree> children = List.of();
    private ShortNames names = ShortNames.NONE;
    private boolean leadsToApplication;
    private long samples;
    private long totalNanos;
    private long selfNanos;

    /** One step of a path. */
    record Step(String name, CodeLocation frame, boolean folded) {}

    private FrameTree(String name, @Nullable CodeLocation frame, boolean folded) {
        this.name = name;
        this.frame = frame;
        this.folded = folded;
    }

    /**
     * A nameless root, whose children are the outermost frames.
     *
     * @param allFrames false to show the application's frames, and under the innermost one row for each library
     */
    public static FrameTree of(Collection<StackSample> samples, boolean allFrames) {
        return of(samples, allFrames, Set.of());
    }

    /** @param openLibraries libraries whose rows are replaced by their frames, named as in {@link Libraries} */
    public static FrameTree of(Collection<StackSample> samples, boolean allFrames, Set<String> openLibraries) {
        FrameTree root = new FrameTree("", null, false);
        List<FrameTree> nodes = new ArrayList<>(List.of(root));
        for (StackSample sample : samples) {
            FrameTree node = root;
            node.add(sample);
            CodeLocation caller = null;
            for (Step step : path(sample.stack(), allFrames, openLibraries)) {
                FrameTree child = node.byName.get(step.name);
                if (child == null && nodes.size() >= MAX_NODES) {
                    break;
                } else if (child == null) {
                    child = new FrameTree(step.name, step.frame, step.folded);
                    node.byName.put(step.name, child);
                    nodes.add(child);
                }
                node = child;
                node.add(sample);
                node.lines.merge(step.frame, sample.weightNanos(), Long::sum);
                if (caller != null) {
                    node.callers.merge(caller, sample.weightNanos(), Long::sum);
                }
                caller = step.frame;
            }
            node.selfNanos += sample.weightNanos();
        }
        ShortNames names = ShortNames.among(nodes.stream().map(FrameTree::name).toList());
        for (FrameTree node : nodes) {
            node.names = names;
            node.children = node.byName.values().stream()
                    .sorted(Comparator.comparingLong(FrameTree::totalNanos)
                            .reversed()
                            .thenComparing(FrameTree::name))
                    .toList();
        }
        for (int i = nodes.size() - 1; i >= 0; i--) {
            FrameTree node = nodes.get(i);
            node.leadsToApplication =
                    node.isApplication() || node.children.stream().anyMatch(child -> child.leadsToApplication);
        }
        return root;
    }

    /** A method, such as {@code com.acme.Cart.total}, or a folded library, such as {@code org.hibernate}. */
    public String name() {
        return name;
    }

    /** The line with the most time. For a folded library it is the frame by which it was entered. Null for the root. */
    public @Nullable CodeLocation at() {
        return lines.isEmpty()
                ? frame
                : Collections.max(lines.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
    }

    /** The line of its parent from which it was called for the most time. Null for an outermost frame. */
    public @Nullable CodeLocation calledFrom() {
        return callers.isEmpty()
                ? null
                : Collections.max(callers.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
    }

    /** The short forms of the methods in the whole tree. */
    public ShortNames shortNames() {
        return names;
    }

    public boolean isApplication() {
        return frame != null && frame.isApplication();
    }

    /** Whether it stands for several frames of a library. */
    public boolean isFolded() {
        return folded;
    }

    public long samples() {
        return samples;
    }

    /** The thread time that its samples stand for. It is an estimate. */
    public long totalNanos() {
        return totalNanos;
    }

    public long selfNanos() {
        return selfNanos;
    }

    /** The total, by what the threads were doing. */
    public Map<Activity, Long> states() {
        return Collections.unmodifiableMap(states);
    }

    /** The heaviest first. */
    public List<FrameTree> children() {
        return children;
    }

    /** As {@link #children}, but those that are or call the application's code come before the rest. */
    public List<FrameTree> applicationFirst() {
        return children.stream()
                .sorted(Comparator.comparing(child -> !child.leadsToApplication))
                .toList();
    }

    private void add(StackSample sample) {
        samples += sample.count();
        totalNanos += sample.weightNanos();
        states.merge(sample.activity(), sample.weightNanos(), Long::sum);
    }

    /** The outermost first. */
    static List<Step> path(CallStack stack, boolean allFrames) {
        return path(stack, allFrames, Set.of());
    }

    private static List<Step> path(CallStack stack, boolean allFrames, Set<String> openLibraries) {
        if (stack.isEmpty()) {
            return List.of(new Step(NO_STACK.method(), NO_STACK, false));
        }
        List<CodeLocation> frames = stack.frames();
        Collections.reverse(frames);
        CallStack site = stack.toSite();
        List<Step> path = new ArrayList<>();
        Set<String> libraries = new HashSet<>();
        boolean hasApplication = !stack.toApplication().isEmpty();
        for (int i = 0; i < frames.size(); i++) {
            CodeLocation frame = frames.get(i);
            boolean isSite = i == site.depth() - 1;
            if (allFrames || frame.isApplication() || isSite) {
                path.add(new Step(frame.qualifiedMethod(), frame, false));
                libraries.clear();
            } else if (i >= site.depth() || (!hasApplication && frame.origin() != CodeLocation.Origin.JDK)) {
                // Frames that only lead to the application's have no time of their own in this stack.
                String library = Libraries.of(frame);
                if (openLibraries.contains(library)) {
                    path.add(new Step(frame.qualifiedMethod(), frame, false));
                } else if (libraries.add(library)) {
                    path.add(new Step(library, frame, true));
                }
            }
        }
        return path;
    }
}

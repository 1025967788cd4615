package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.profile.FrameTree;
import dev.telltale.internal.client.profile.PathSamples;
import dev.telltale.internal.client.span.MergedTree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lays merged paths out by weight. Children that ran in parallel outweigh their parent, and are narrowed to fit it. */
public final class HeaviestFirst {
    private static final double WHOLE = 100;

    /** @param parent its index in the same walk */
    record Placed(FlamePath path, int parent, int level, double left, double right) {}

    private HeaviestFirst() {}

    public static FlameLayout of(MergedTree.Node top) {
        return of(top, Map.of(), null);
    }

    /**
     * Merged spans, with their self time divided as their samples are.
     *
     * @param openKey the path whose samples have their frames below them, or null
     */
    public static FlameLayout of(
            MergedTree.Node top, Map<MergedTree.Node, PathSamples.Detail> details, @Nullable Long openKey) {
        return layOut(new MergedPath(
                top, top, top.totalNanos(), 0, new MergedPath.Graph(details, top.shortNames(), openKey)));
    }

    /** Merged stacks. */
    public static FlameLayout of(FrameTree top) {
        return layOut(new FrameItem(top, top.totalNanos(), 0));
    }

    /** The paths of both trees, coloured by how the time that each takes in one trace has changed. */
    public static FlameLayout compare(MergedTree.Node baseline, MergedTree.Node current) {
        return layOut(ComparedPath.top(baseline, current));
    }

    /** Places paths and all that is below them between two positions. Parents come first, and levels count from 0. */
    static List<Placed> walk(List<FlamePath> paths, double wholeWeight, double left, double right) {
        List<Placed> walk = new ArrayList<>();
        Deque<Placed> todo = new ArrayDeque<>();
        push(paths, wholeWeight, FlameLayout.NONE, 0, left, right, todo);
        while (!todo.isEmpty()) {
            Placed placed = todo.pop();
            int level = placed.level + FlameLayout.BOX_LEVELS;
            push(placed.path.children(), placed.path.weight(), walk.size(), level, placed.left, placed.right, todo);
            walk.add(placed);
        }
        return walk;
    }

    private static FlameLayout layOut(FlamePath top) {
        List<Placed> walk = walk(top.children(), top.weight(), 0, WHOLE);
        FlameBuilder draft = new FlameBuilder(walk.size());
        for (Placed each : walk) {
            draft.add(each.parent, each.level, each.left, each.right, each.path.look(), each.path.tint());
        }
        return new FlameLayout(draft, FlameLayout.Axis.SHARE, 0, box -> walk.get(box).path);
    }

    private static void push(
            List<FlamePath> paths,
            double wholeWeight,
            int parent,
            int level,
            double from,
            double to,
            Deque<Placed> todo) {
        double sum = paths.stream().mapToDouble(FlamePath::weight).sum();
        double scale = (to - from) / Math.max(1e-9, Math.max(sum, wholeWeight));
        double right = Math.min(to, from + sum * scale);
        for (int i = paths.size() - 1; i >= 0; i--) {
            double left = i == 0 ? from : Math.max(from, right - paths.get(i).weight() * scale);
            todo.push(new Placed(paths.get(i), parent, level, left, right));
            right = left;
        }
    }
}

package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.span.MergedTree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Lays merged paths out by weight. Children that ran in parallel outweigh their parent, and are narrowed to fit it. */
public final class HeaviestFirst {
    private static final double WHOLE = 100;

    private record Placed(FlamePath path, int parent, int level, double left, double right) {}

    private HeaviestFirst() {}

    public static FlameLayout of(MergedTree.Node top) {
        return layOut(new MergedPath(top, top, top.totalNanos(), 0));
    }

    /** The paths of both trees, coloured by how the time that each takes in one trace has changed. */
    public static FlameLayout compare(MergedTree.Node baseline, MergedTree.Node current) {
        return layOut(ComparedPath.top(baseline, current));
    }

    private static FlameLayout layOut(FlamePath top) {
        List<Placed> walk = new ArrayList<>();
        Deque<Placed> todo = new ArrayDeque<>();
        pushChildren(new Placed(top, FlameLayout.NONE, -FlameLayout.BOX_LEVELS, 0, WHOLE), FlameLayout.NONE, todo);
        while (!todo.isEmpty()) {
            Placed placed = todo.pop();
            pushChildren(placed, walk.size(), todo);
            walk.add(placed);
        }
        FlameBuilder draft = new FlameBuilder(walk.size());
        for (Placed each : walk) {
            draft.add(each.parent, each.level, each.left, each.right, each.path.look(), each.path.tint());
        }
        return new FlameLayout(draft, FlameLayout.Axis.SHARE, 0, box -> walk.get(box).path);
    }

    private static void pushChildren(Placed parent, int parentIndex, Deque<Placed> todo) {
        List<FlamePath> children = parent.path.children();
        double sum = children.stream().mapToDouble(FlamePath::weight).sum();
        double scale = (parent.right - parent.left) / Math.max(1e-9, Math.max(sum, parent.path.weight()));
        double right = Math.min(parent.right, parent.left + sum * scale);
        for (int i = children.size() - 1; i >= 0; i--) {
            double left = i == 0
                    ? parent.left
                    : Math.max(parent.left, right - children.get(i).weight() * scale);
            todo.push(new Placed(children.get(i), parentIndex, parent.level + FlameLayout.BOX_LEVELS, left, right));
            right = left;
        }
    }
}

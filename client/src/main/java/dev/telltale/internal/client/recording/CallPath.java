package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.span.MergedTree.Node;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** A node of a merged tree, and how far below the nameless root it lies. */
public record CallPath(Node node, int depth) {
    /** The root and all below it, each parent before its children. It does not recurse, since paths can be very deep. */
    public static List<CallPath> inOrder(Node root) {
        List<CallPath> all = new ArrayList<>();
        Deque<CallPath> todo = new ArrayDeque<>(List.of(new CallPath(root, 0)));
        while (!todo.isEmpty()) {
            CallPath path = todo.pop();
            all.add(path);
            List<Node> below = path.node.children();
            for (int i = below.size() - 1; i >= 0; i--) {
                todo.push(new CallPath(below.get(i), path.depth + 1));
            }
        }
        return all;
    }
}

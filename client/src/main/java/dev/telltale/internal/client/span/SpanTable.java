package dev.telltale.internal.client.span;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Spans by id, with open addressing: it is on the path of every record, where boxing the id would show. */
final class SpanTable {
    private static final int MIN_BITS = 10;

    private int bits = MIN_BITS;
    /** 0 marks a free slot, and is never a span's id. */
    private long[] ids = new long[1 << MIN_BITS];

    private @Nullable SpanNode[] nodes = new SpanNode[1 << MIN_BITS];
    private int size;

    int size() {
        return size;
    }

    @Nullable
    SpanNode get(long id) {
        return nodes[slot(id)];
    }

    void add(SpanNode node) {
        if (size * 2 >= ids.length) {
            resize(bits + 1);
        }
        int slot = slot(node.id);
        ids[slot] = node.id;
        nodes[slot] = node;
        size++;
    }

    /** Moves later entries back into the gap, so that no look-up has to step over a removed one. */
    void remove(long id) {
        int mask = ids.length - 1;
        int gap = slot(id);
        if (ids[gap] == 0) {
            return;
        }
        for (int at = (gap + 1) & mask; ids[at] != 0; at = (at + 1) & mask) {
            if (((at - home(ids[at])) & mask) >= ((at - gap) & mask)) {
                ids[gap] = ids[at];
                nodes[gap] = nodes[at];
                gap = at;
            }
        }
        ids[gap] = 0;
        nodes[gap] = null;
        size--;
    }

    List<SpanNode> select(Predicate<SpanNode> wanted) {
        List<SpanNode> selected = new ArrayList<>();
        for (SpanNode node : nodes) {
            if (node != null && wanted.test(node)) {
                selected.add(node);
            }
        }
        return selected;
    }

    /** Gives back the room that a burst took. */
    void shrink() {
        if (bits > MIN_BITS && size * 32L < ids.length) {
            resize(bits - 1);
        }
    }

    private void resize(int newBits) {
        @Nullable SpanNode[] old = nodes;
        bits = newBits;
        ids = new long[1 << bits];
        nodes = new SpanNode[1 << bits];
        size = 0;
        for (SpanNode node : old) {
            if (node != null) {
                add(node);
            }
        }
    }

    private int slot(long id) {
        int slot = home(id);
        while (ids[slot] != id && ids[slot] != 0) {
            slot = (slot + 1) & (ids.length - 1);
        }
        return slot;
    }

    /** The low bits, after mixing: with the high ones, copying in slot order to a smaller table would pile entries up. */
    private int home(long id) {
        return (int) (id * 0x9E3779B97F4A7C15L >>> Integer.SIZE) & (ids.length - 1);
    }
}

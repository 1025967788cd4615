package dev.telltale.internal.client.span;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Spans by id, with open addressing: it is used for every record, so boxing the id would be too slow.
 *
 * <p>A slot holds an index into a pool that is filled in order. References stored at random places in a long-lived array
 * would make the G1 collector scan a card for each, which costs more than all the rest of assembling a span.
 */
final class SpanTable {
    static final int IN_NO_TABLE = -1;

    private static final int MIN_SLOTS = 1 << 8;

    /** Pairs of id and index. Id 0 marks a free slot, and is never a span's. */
    private long[] slots = new long[2 * MIN_SLOTS];

    private @Nullable SpanNode[] pool = new SpanNode[MIN_SLOTS];
    private int nextInPool;
    private int size;

    int size() {
        return size;
    }

    @Nullable
    SpanNode get(long id) {
        int slot = slot(id);
        return slots[slot] == 0 ? null : pool[(int) slots[slot + 1]];
    }

    /** Of two spans that claim one id, both are held, and {@link #get} finds at most one. */
    void add(SpanNode node) {
        if (size * 2 >= pool.length) {
            resize(pool.length * 2);
        }
        while (pool[nextInPool] != null) {
            nextInPool = (nextInPool + 1) & (pool.length - 1);
        }
        pool[nextInPool] = node;
        node.poolIndex = nextInPool;
        int slot = slot(node.id);
        slots[slot] = node.id;
        slots[slot + 1] = nextInPool;
        size++;
    }

    /** Does nothing if the span is not here. */
    void remove(SpanNode node) {
        int index = node.poolIndex;
        if (index == IN_NO_TABLE || index >= pool.length || pool[index] != node) {
            return;
        }
        pool[index] = null;
        node.poolIndex = IN_NO_TABLE;
        size--;
        int slot = slot(node.id);
        if (slots[slot] != 0 && slots[slot + 1] == index) {
            free(slot);
        }
    }

    /** Moves later entries back into the gap, so that no look-up has to step over a removed one. */
    private void free(int gap) {
        int mask = slots.length - 1;
        for (int at = (gap + 2) & mask; slots[at] != 0; at = (at + 2) & mask) {
            if (((at - home(slots[at])) & mask) >= ((at - gap) & mask)) {
                slots[gap] = slots[at];
                slots[gap + 1] = slots[at + 1];
                gap = at;
            }
        }
        slots[gap] = 0;
    }

    List<SpanNode> select(Predicate<SpanNode> wanted) {
        List<SpanNode> selected = new ArrayList<>();
        for (SpanNode node : pool) {
            if (node != null && wanted.test(node)) {
                selected.add(node);
            }
        }
        return selected;
    }

    /** Shrinks the table after a burst: in a table far larger than the processor's caches, every look-up is slow. */
    void shrink() {
        if (pool.length > MIN_SLOTS && size * 16L < pool.length) {
            resize(Math.max(MIN_SLOTS, Integer.highestOneBit(size) * 8));
        }
    }

    private void resize(int capacity) {
        @Nullable SpanNode[] old = pool;
        slots = new long[2 * capacity];
        pool = new SpanNode[capacity];
        nextInPool = 0;
        size = 0;
        for (SpanNode node : old) {
            if (node != null) {
                add(node);
            }
        }
    }

    private int slot(long id) {
        int slot = home(id);
        while (slots[slot] != id && slots[slot] != 0) {
            slot = (slot + 2) & (slots.length - 1);
        }
        return slot;
    }

    /** The bits are mixed, because ids that another tracer chose need not be random. */
    private int home(long id) {
        return (int) (id * 0x9E3779B97F4A7C15L >>> Integer.SIZE) & (slots.length - 2);
    }
}

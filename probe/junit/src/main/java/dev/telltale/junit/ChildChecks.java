package dev.telltale.junit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** The conditions on a span's direct children. */
final class ChildChecks {
    private static final int FREE = -1;

    private ChildChecks() {}

    static Check exactly(List<Expected> wanted) {
        return parent -> {
            if (parent.children.size() != wanted.size()) {
                return Optional.of(
                        "the number of its children is " + parent.children.size() + ", not " + wanted.size());
            }
            for (int i = 0; i < wanted.size(); i++) {
                Optional<String> mismatch = wanted.get(i).mismatch(parent.children.get(i));
                if (mismatch.isPresent()) {
                    return Optional.of("child " + (i + 1) + " is not " + wanted.get(i) + ": " + mismatch.get());
                }
            }
            return Optional.empty();
        };
    }

    static Check anyOrder(List<Expected> wanted) {
        return parent -> {
            int[] takenBy = new int[parent.children.size()];
            Arrays.fill(takenBy, FREE);
            for (int i = 0; i < wanted.size(); i++) {
                if (!place(wanted, i, parent.children, takenBy, new BitSet())) {
                    return Optional.of(missing(wanted.get(i), parent.children));
                }
            }
            return Optional.empty();
        };
    }

    /** Bipartite matching: taking the first fit would let a loose expectation use up the only child of a strict one. */
    private static boolean place(
            List<Expected> wanted, int index, List<EventNode> children, int[] takenBy, BitSet tried) {
        for (int child = 0; child < children.size(); child++) {
            if (!tried.get(child)
                    && wanted.get(index).mismatch(children.get(child)).isEmpty()) {
                tried.set(child);
                if (takenBy[child] == FREE || place(wanted, takenBy[child], children, takenBy, tried)) {
                    takenBy[child] = index;
                    return true;
                }
            }
        }
        return false;
    }

    private static String missing(Expected wanted, List<EventNode> children) {
        if (children.stream().anyMatch(child -> wanted.mismatch(child).isEmpty())) {
            return "too few children are " + wanted;
        }
        return "no child is " + wanted
                + children.stream()
                        .filter(wanted::isCandidate)
                        .findFirst()
                        .flatMap(wanted::mismatch)
                        .map(why -> " (in the first of that name, " + why + ")")
                        .orElse("");
    }
}

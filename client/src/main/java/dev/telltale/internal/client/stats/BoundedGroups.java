package dev.telltale.internal.client.stats;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A limited number of groups, and one overflow group for the rest. A key that finds no room counts in the overflow. Once
 * it has clearly more weight than the lightest group, it takes that group's place. So a flood of keys that are seen once
 * cannot lock out a later one that matters. It is not thread-safe.
 */
public final class BoundedGroups<K, G extends BoundedGroups.Group<G>> {
    /** The most groups in a table, beside the overflow. */
    public static final int MAX_GROUPS = 500;

    /** The name of the overflow group. */
    public static final String OTHER = "(other)";

    private static final int MAX_CANDIDATES = 4_096;

    /** Without a margin, keys of about equal weight would keep replacing each other. */
    private static final int TIMES_LIGHTEST = 2;

    private final K overflowKey;
    private final Function<K, G> create;
    private final Map<K, G> groups = new HashMap<>();

    /** The weight that keys without a group have added to the overflow lately. */
    private final Map<K, Long> candidates = new HashMap<>();

    private @Nullable G overflow;

    /** As it was last seen. Weights only grow, so this saves most searches. */
    private long lightestWeight;

    /** What a table keeps for one key. */
    public interface Group<G> {
        /** How much it matters, such as its total time. It never falls. */
        long weight();

        /** Adds the figures of a group that has lost its place. */
        void absorb(G other);
    }

    public BoundedGroups(K overflowKey, Function<K, G> create) {
        this.overflowKey = overflowKey;
        this.create = create;
    }

    /** The group that should take something of this key and weight. */
    public G groupFor(K key, long weight) {
        G group = groups.get(key);
        if (group != null) {
            return group;
        } else if (key.equals(overflowKey) || (groups.size() >= MAX_GROUPS && !makeRoom(key, weight))) {
            return overflow();
        }
        group = create.apply(key);
        groups.put(key, group);
        return group;
    }

    public Optional<G> find(K key) {
        return Optional.ofNullable(key.equals(overflowKey) ? overflow : groups.get(key));
    }

    /** In no order, with the overflow group if it has been needed. */
    public Stream<G> all() {
        return Stream.concat(groups.values().stream(), Stream.ofNullable(overflow));
    }

    private boolean makeRoom(K key, long weight) {
        if (candidates.size() >= MAX_CANDIDATES) {
            candidates.clear();
        }
        long gathered = candidates.merge(key, weight, Long::sum);
        if (gathered / TIMES_LIGHTEST <= lightestWeight) {
            return false;
        }
        Map.Entry<K, G> lightest = Collections.min(
                groups.entrySet(),
                Comparator.comparingLong(each -> each.getValue().weight()));
        lightestWeight = lightest.getValue().weight();
        if (gathered / TIMES_LIGHTEST <= lightestWeight) {
            return false;
        }
        overflow().absorb(lightest.getValue());
        groups.remove(lightest.getKey());
        candidates.remove(key);
        return true;
    }

    private G overflow() {
        if (overflow == null) {
            overflow = create.apply(overflowKey);
        }
        return overflow;
    }
}

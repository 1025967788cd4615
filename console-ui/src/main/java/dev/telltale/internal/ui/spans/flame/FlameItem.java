package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.protocol.filter.Filter;
import java.util.List;

/** What a box represents. Items are made on demand, so a million boxes do not need a million objects. */
public interface FlameItem extends Filter.Subject {
    /** Finds the same item again in a later layout. */
    long key();

    String name();

    /** The name for a box that has no room for the whole of it. */
    default String shortName() {
        return name();
    }

    /** Whether its name is a route, a statement or an address, which is cut at its end and not at its start. */
    default boolean hasSubject() {
        return false;
    }

    /** The text after the name in a box: a duration, a count or a change. */
    String figure();

    /** Extra text for a wide box. Computing it may decode fields. */
    default String hint() {
        return "";
    }

    ItemDetails facts();

    default List<EventRecord> marks() {
        return List.of();
    }

    /** Whether one of its own values contains this text, which must be in lower case. */
    default boolean mentions(String text) {
        return false;
    }
}

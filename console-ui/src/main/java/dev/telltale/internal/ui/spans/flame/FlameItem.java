package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.protocol.filter.Filter;
import java.util.List;

/** What a box stands for. Items are made on demand, so that a million boxes need no million objects. */
public interface FlameItem extends Filter.Subject {
    /** Finds the same item again in a later layout. */
    long key();

    String name();

    /** What follows the name in a box: a duration, a count, a change. */
    String figure();

    /** What a wide box has room for after that. It may decode fields. */
    default String hint() {
        return "";
    }

    ItemDetails facts();

    default List<EventRecord> marks() {
        return List.of();
    }

    /** Whether a value of its own holds this text, which is in lower case. */
    default boolean mentions(String text) {
        return false;
    }
}

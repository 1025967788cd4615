package dev.telltale.junit;

import dev.telltale.Event;
import java.util.ArrayList;
import java.util.List;

/** A span or a plain event, in its place in a tree. */
final class EventNode {
    enum Kind {
        EVENT,
        OPEN,
        STOPPED,
        FAILED
    }

    /** A span's prefix, or an event's name. */
    final String name;

    final List<EventNode> children = new ArrayList<>();
    Kind kind;
    /** A span's ending once it has one, else its start. */
    Event event;

    EventNode(String name, Kind kind, Event event) {
        this.name = name;
        this.kind = kind;
        this.event = event;
    }

    boolean isSpan() {
        return kind != Kind.EVENT;
    }
}

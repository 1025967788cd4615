package dev.telltale.junit;

import dev.telltale.Event;
import dev.telltale.junit.EventNode.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Events joined into trees by their ids. A node whose parent was not captured is a root. */
final class EventForest {
    final List<Event> events;
    final List<EventNode> nodes = new ArrayList<>();
    final List<EventNode> roots = new ArrayList<>();

    private final Map<Long, EventNode> spans = new HashMap<>();

    EventForest(List<Event> events) {
        this.events = events;
        events.forEach(this::add);
        for (EventNode node : nodes) {
            EventNode parent = spans.get(node.isSpan() ? node.event.parentId() : node.event.spanId());
            (parent == null ? roots : parent.children).add(node);
        }
    }

    /** The prefix of a span's start or ending; any other name as it is. */
    static String prefix(String name) {
        return kind(name) == Kind.EVENT ? name : name.substring(0, name.lastIndexOf('.'));
    }

    private void add(Event event) {
        Kind kind = kind(event.name());
        // A hand-emitted ending that closed no pair has no duration, and its id is that of the span around it.
        boolean ofSpan = kind == Kind.OPEN || (kind != Kind.EVENT && event.measurement("duration") != null);
        EventNode known = spans.get(event.spanId());
        if (!ofSpan || event.spanId() == 0) {
            nodes.add(new EventNode(event.name(), Kind.EVENT, event));
        } else if (known == null) {
            EventNode span = new EventNode(prefix(event.name()), kind, event);
            spans.put(event.spanId(), span);
            nodes.add(span);
        } else if (kind != Kind.OPEN) {
            known.kind = kind;
            known.event = event;
        }
    }

    private static Kind kind(String name) {
        return switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
            case ".start" -> Kind.OPEN;
            case ".stop" -> Kind.STOPPED;
            case ".exception" -> Kind.FAILED;
            default -> Kind.EVENT;
        };
    }
}

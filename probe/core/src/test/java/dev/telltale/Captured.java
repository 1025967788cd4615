package dev.telltale;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Collects the events of a pattern during a test, and removes every handler after it. */
final class Captured implements BeforeEachCallback, AfterEachCallback {
    final List<Event> events = new CopyOnWriteArrayList<>();

    private final String pattern;

    Captured(String pattern) {
        this.pattern = pattern;
    }

    List<String> names() {
        return events.stream().map(Event::name).toList();
    }

    Event first(String name) {
        return events.stream()
                .filter(event -> event.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("No " + name + " in " + events));
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        Telltale.attach("captured", pattern, events::add);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        Telltale.handlers("").forEach(handler -> Telltale.detach(handler.id()));
    }
}

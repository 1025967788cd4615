package dev.telltale.internal.agent.ready;

import dev.telltale.internal.agent.span.MethodSite;
import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.event.NameDescription;
import dev.telltale.internal.event.Registry;

/** Tells whether the program has spans of its own. The client's {@code ProgramNames} decides the same from outside. */
final class OwnSpans {
    private OwnSpans() {}

    static boolean exist() {
        return Registry.handles().stream().anyMatch(OwnSpans::isOwnSpan);
    }

    private static boolean isOwnSpan(EventHandle handle) {
        NameDescription description = handle.description();
        return handle.isSpannable()
                && handle.name().endsWith(".start")
                && !handle.name().startsWith("telltale.")
                && !description.source().equals("telltale-agent")
                && !MethodSite.describesWovenMethod(description.text());
    }
}

package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.Names;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The event names that one program has registered by itself. The agent's names are left out: they stay in the registry
 * after their spans were switched off. A model cannot answer this, because it merges the names of all its programs.
 */
final class ProgramNames {
    private static final String AGENT_SOURCE = "telltale-agent";

    private final Set<String> names = new HashSet<>();
    /** The spans of methods that the agent has woven. Their source is the method's class, so the description tells them apart. */
    private final Set<String> wovenPrefixes = new HashSet<>();

    synchronized void add(Message registry) {
        for (Message entry : registry.objects("names")) {
            String name = entry.text("name");
            String source = entry.text("source");
            String description = entry.text("description");
            boolean fromFlightRecorder = source.equals(name);
            if (description.startsWith("Traced as ") || description.equals(NameInfo.UNASKED_METHOD)) {
                wovenPrefixes.add(Names.prefix(name));
            } else if (!source.equals(AGENT_SOURCE) && !fromFlightRecorder && !name.startsWith("telltale.")) {
                names.add(name);
            }
        }
    }

    synchronized boolean hasEvents() {
        return own().findAny().isPresent();
    }

    synchronized boolean hasSpans() {
        return own().anyMatch(name -> name.endsWith(Names.STOP) && names.contains(Names.prefix(name) + Names.START));
    }

    private Stream<String> own() {
        return names.stream().filter(name -> !wovenPrefixes.contains(Names.prefix(name)));
    }
}

package dev.telltale.internal.agent.jfr;

import dev.telltale.internal.agent.code.Glob;
import dev.telltale.internal.agent.code.NameSuggestions;
import dev.telltale.internal.agent.ready.FeatureOwners;
import dev.telltale.internal.extension.CommandRequest;
import dev.telltale.internal.extension.ConsoleSession;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** The command {@code jfr}. It loads no JFR class until it is used, because a runtime may lack them. */
public final class JfrEvents {
    private static final int MAX_NAMES = 100;

    private final Map<String, FeatureOwners> wanted = new ConcurrentSkipListMap<>();
    private @Nullable JfrStream stream;

    /** The session is null for a request with {@code --keep}. */
    public Map<String, Object> run(CommandRequest request, @Nullable ConsoleSession session) {
        if (ModuleLayer.boot().findModule("jdk.jfr").isEmpty() || !JfrStream.isAvailable()) {
            throw new IllegalStateException(
                    "This JVM has no Flight Recorder. Run the program on one that has jdk.jfr.");
        }
        List<String> names = request.texts("names");
        if (request.flag("off")) {
            wanted.keySet().removeIf(name -> names.isEmpty() || names.contains(name));
        } else if (wanted.size() + names.size() > MAX_NAMES) {
            throw new IllegalArgumentException("At most " + MAX_NAMES + " names may be on. Use a pattern with a star.");
        } else {
            names.forEach(JfrEvents::refuseIfMistyped);
            names.forEach(JfrEvents::refuseIfHarmful);
            names.forEach(name ->
                    wanted.computeIfAbsent(name, unused -> new FeatureOwners()).add(session));
        }
        apply();
        return Map.of("jfr", names(), "available", JfrStream.available());
    }

    public void release(ConsoleSession session) {
        wanted.values().forEach(owners -> owners.remove(session));
        wanted.values().removeIf(owners -> !owners.any());
        apply();
    }

    public void clear() {
        wanted.clear();
        apply();
    }

    public List<String> names() {
        return List.copyOf(wanted.keySet());
    }

    /** The request that turns the kept events on again, if there are any. */
    public List<CommandRequest> kept() {
        List<String> names = wanted.entrySet().stream()
                .filter(entry -> entry.getValue().isKept())
                .map(Map.Entry::getKey)
                .toList();
        return names.isEmpty() ? List.of() : List.of(new CommandRequest(Map.of("names", names)));
    }

    /** An unknown name may belong to a class that is not loaded yet, so it is refused only if a known one is similar. */
    private static void refuseIfMistyped(String name) {
        Glob pattern = new Glob(name);
        List<String> known = JfrStream.knownNames();
        List<String> near = pattern.hasStar() || known.stream().anyMatch(pattern::matchesClass)
                ? List.of()
                : NameSuggestions.names(
                        name,
                        known.stream()
                                .filter(one -> name.startsWith("jdk.") || !one.startsWith("jdk."))
                                .toList());
        if (!near.isEmpty()) {
            throw new IllegalArgumentException(
                    "No JFR event is called " + name + ". Did you mean " + String.join(", ", near)
                            + "? To wait for one that is registered later, end its name with a star.");
        }
    }

    private static void refuseIfHarmful(String name) {
        if (name.equals(JfrPeriods.FULL_GC_EVENT)) {
            throw new IllegalArgumentException(name + " stops the program for a full garbage collection every time."
                    + " Use \"jcmd PID GC.class_histogram\" to count objects once.");
        }
    }

    private void apply() {
        if (!wanted.isEmpty()) {
            stream = stream != null ? stream : new JfrStream();
            stream.choose(wanted.keySet().stream().map(Glob::new).toList());
        } else if (stream != null) {
            stream.close();
            stream = null;
        }
    }
}

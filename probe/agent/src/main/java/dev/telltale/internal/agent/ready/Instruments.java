package dev.telltale.internal.agent.ready;

import dev.telltale.internal.agent.code.TypeResolver;
import dev.telltale.internal.agent.weave.RuleCoverage;
import dev.telltale.internal.agent.weave.WeaveRule;
import dev.telltale.internal.agent.weave.WeavingEngine;
import dev.telltale.internal.extension.CommandRequest;
import dev.telltale.internal.extension.ConsoleSession;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;

/** The command {@code instrument}. A kind is on while any console wants it, or one has said to keep it. */
public final class Instruments {
    private record Kind(String name, String description, FeatureOwners owners) {
        Kind(String name, String description) {
            this(name, description, new FeatureOwners());
        }
    }

    private final List<Kind> kinds = List.of(
            new Kind("http", "Requests to servlets and the JDK's server"),
            new Kind("jdbc", "SQL statements"),
            new Kind("client", "Requests from the JDK's HTTP clients"),
            new Kind("spring", "Controllers, services and repositories"),
            new Kind("jvm", "GC pauses, heap, CPU and threads"));

    private final WeavingEngine engine;
    private final ScheduledExecutorService timer;
    private final FeatureOwners propagators = new FeatureOwners();
    private final Map<String, WeaveRule> rules = new ConcurrentHashMap<>();
    private @Nullable Runnable stopJvmEvents;

    public Instruments(WeavingEngine engine, ScheduledExecutorService timer) {
        this.engine = engine;
        this.timer = timer;
    }

    /** A null session means that what is turned on is kept. */
    public void run(CommandRequest request, @Nullable ConsoleSession session) {
        for (Kind kind : chosen(request.texts("kinds"))) {
            if (request.flag("off")) {
                kind.owners().clear();
            } else {
                kind.owners().add(session);
            }
            if (kind.name().equals("client") && request.flag("off")) {
                propagators.clear();
            } else if (kind.name().equals("client") && request.flag("propagate")) {
                propagators.add(session);
            }
        }
        apply();
    }

    public void release(ConsoleSession session) {
        kinds.forEach(kind -> kind.owners().remove(session));
        propagators.remove(session);
        apply();
    }

    /** The request that turns on what is kept, if anything is. */
    public List<CommandRequest> kept() {
        List<String> names = kinds.stream()
                .filter(kind -> kind.owners().isKept())
                .map(Kind::name)
                .toList();
        return names.isEmpty()
                ? List.of()
                : List.of(new CommandRequest(Map.of("kinds", names, "propagate", propagators.isKept())));
    }

    public List<Map<String, Object>> describe() {
        List<Map<String, Object>> all = new ArrayList<>();
        for (Kind kind : kinds) {
            WeaveRule rule = rules.get(kind.name());
            RuleCoverage coverage =
                    rule == null ? null : RuleCoverage.of(rule, engine.ledger().entries());
            Map<String, Object> entry = new LinkedHashMap<>();
            entry.put("kind", kind.name());
            entry.put("description", kind.description());
            entry.put("on", kind.owners().any());
            entry.put("keep", kind.owners().isKept());
            entry.put("propagate", kind.name().equals("client") && propagators.any());
            entry.put("methods", coverage == null ? 0 : coverage.methods());
            entry.put("skipped", coverage == null ? List.of() : coverage.skipped());
            all.add(entry);
        }
        return all;
    }

    private List<Kind> chosen(List<String> names) {
        List<String> known = kinds.stream().map(Kind::name).toList();
        for (String name : names) {
            if (!known.contains(name) && !name.equals("all")) {
                throw new IllegalArgumentException("There is no instrumentation called \"" + name + "\". Choose from "
                        + String.join(", ", known) + ", or give none for all.");
            }
        }
        return kinds.stream()
                .filter(kind -> names.isEmpty() || names.contains("all") || names.contains(kind.name()))
                .toList();
    }

    private void apply() {
        List<WeaveRule> added = new ArrayList<>();
        List<WeaveRule> removed = new ArrayList<>();
        for (Kind kind : kinds) {
            if (kind.name().equals("jvm")) {
                applyJvm(kind.owners());
            } else if (kind.owners().any() && !rules.containsKey(kind.name())) {
                added.add(rules.computeIfAbsent(kind.name(), this::newRule));
            } else if (!kind.owners().any() && rules.containsKey(kind.name())) {
                removed.add(rules.remove(kind.name()));
            }
        }
        engine.remove(removed);
        if (!added.isEmpty()) {
            engine.add(added, new TypeResolver());
        }
    }

    /** A trimmed runtime may lack the management module, and the kind then shows as off. */
    private void applyJvm(FeatureOwners owners) {
        if (owners.any() && ModuleLayer.boot().findModule("jdk.management").isEmpty()) {
            owners.clear();
        } else if (owners.any() && stopJvmEvents == null) {
            stopJvmEvents = JvmEvents.start(timer);
        } else if (!owners.any() && stopJvmEvents != null) {
            stopJvmEvents.run();
            stopJvmEvents = null;
        }
    }

    private WeaveRule newRule(String kind) {
        return switch (kind) {
            case "http" -> HttpServers.rule();
            case "jdbc" -> Jdbc.rule();
            case "client" -> HttpClients.rule(propagators::any);
            default -> new SpringBeans();
        };
    }
}

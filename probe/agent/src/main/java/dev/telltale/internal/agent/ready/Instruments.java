package dev.telltale.internal.agent.ready;

import dev.telltale.internal.agent.code.TypeResolver;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.weave.RuleCoverage;
import dev.telltale.internal.agent.weave.WeaveRule;
import dev.telltale.internal.agent.weave.WeavingEngine;
import dev.telltale.internal.extension.CommandRequest;
import dev.telltale.internal.extension.ConsoleSession;
import dev.telltale.internal.server.Settings;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The command {@code instrument}. A kind is on while any console wants it, or one has said to keep it. An integration
 * that has had a fault stays off until its kind is switched off and on again. The kind {@code async} is also on while the
 * agent makes any spans, unless the program has spans of its own or a user has switched it off.
 */
public final class Instruments {
    private final WeavingEngine engine;
    private final ScheduledExecutorService timer;
    private final Map<IntegrationKind, FeatureOwners> owners = new EnumMap<>(IntegrationKind.class);

    /** For the kinds that can add {@code traceparent} to what the program sends. */
    private final Map<IntegrationKind, FeatureOwners> propagators = new EnumMap<>(
            Map.of(IntegrationKind.CLIENT, new FeatureOwners(), IntegrationKind.KAFKA, new FeatureOwners()));
    /** By id, for the kinds that are on. */
    private final Map<String, InstalledIntegration> installed = new ConcurrentHashMap<>();

    private boolean tracing;
    private boolean asyncDeclined;
    private volatile boolean asyncImplied;

    private final AtomicLong faultCount = new AtomicLong();
    /** Made ahead, because a fault can be found while a class is being loaded. */
    private final Runnable applyLater = this::apply;

    public Instruments(WeavingEngine engine, ScheduledExecutorService timer) {
        this.engine = engine;
        this.timer = timer;
        for (IntegrationKind kind : IntegrationKind.values()) {
            owners.put(kind, new FeatureOwners());
        }
    }

    /** A null session means that what is turned on is kept. */
    public synchronized void run(CommandRequest request, @Nullable ConsoleSession session) {
        for (IntegrationKind kind : allowed(request)) {
            if (kind == IntegrationKind.ASYNC) {
                asyncDeclined = request.flag("off") && !isAll(request.texts("kinds"));
            }
            if (request.flag("off")) {
                ownersOf(kind).clear();
                propagatorsOf(kind).clear();
            } else {
                ownersOf(kind).add(session);
                if (request.flag("propagate")) {
                    propagatorsOf(kind).add(session);
                }
            }
        }
        apply();
    }

    /** Says whether any {@code trace} is on. */
    public synchronized void setTracing(boolean on) {
        if (tracing != on) {
            tracing = on;
            apply();
        }
    }

    public void release(ConsoleSession session) {
        owners.values().forEach(each -> each.remove(session));
        propagators.values().forEach(each -> each.remove(session));
        apply();
    }

    /** The requests that turn on what is kept. */
    public List<CommandRequest> kept() {
        List<CommandRequest> requests = new ArrayList<>();
        for (boolean propagate : new boolean[] {false, true}) {
            List<String> names = owners.keySet().stream()
                    .filter(kind ->
                            ownersOf(kind).isKept() && propagatorsOf(kind).isKept() == propagate)
                    .map(IntegrationKind::id)
                    .toList();
            if (!names.isEmpty()) {
                requests.add(new CommandRequest(Map.of("kinds", names, "propagate", propagate)));
            }
        }
        return requests;
    }

    /** Grows when {@link #describe} changes without a command. */
    public long revision() {
        return faultCount.get();
    }

    /** Takes no lock, so the drain thread may call it during a command. */
    public List<Map<String, Object>> describe() {
        return owners.keySet().stream().map(this::describe).toList();
    }

    private Map<String, Object> describe(IntegrationKind kind) {
        List<Map<String, Object>> integrations = new ArrayList<>();
        List<Map<String, String>> skipped = new ArrayList<>();
        int methods = 0;
        for (Integration integration : IntegrationCatalogue.ALL) {
            if (integration.kind() == kind) {
                InstalledIntegration state = installed.get(integration.id());
                int woven = 0;
                for (WeaveRule rule : state == null ? List.<WeaveRule>of() : state.rules()) {
                    RuleCoverage coverage =
                            RuleCoverage.of(rule, engine.wovenClasses().entries());
                    woven += coverage.methods();
                    skipped.addAll(coverage.skipped());
                }
                integrations.add(describe(integration, state, woven));
                methods += woven;
            }
        }
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("kind", kind.id());
        entry.put("label", kind.label());
        entry.put("description", kind.description());
        entry.put("on", isOn(kind));
        entry.put("keep", ownersOf(kind).isKept());
        entry.put("propagate", propagatorsOf(kind).any());
        entry.put("methods", methods);
        entry.put("skipped", skipped);
        entry.put("integrations", integrations);
        return entry;
    }

    private static Map<String, Object> describe(
            Integration integration, @Nullable InstalledIntegration state, int methods) {
        String fault = state == null ? null : state.faults().fault();
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("id", integration.id());
        entry.put("label", integration.label());
        entry.put("on", state != null && fault == null);
        entry.put("methods", methods);
        if (fault != null) {
            entry.put("fault", fault);
        }
        return entry;
    }

    /** Log messages are not masked, so both the program's owner and the console's can forbid them. */
    private List<IntegrationKind> allowed(CommandRequest request) {
        List<IntegrationKind> kinds = chosen(request.texts("kinds"));
        boolean byProgram = Settings.get("logs").equalsIgnoreCase("false");
        if (request.flag("off") || !(byProgram || request.flag("withoutLogs"))) {
            return kinds;
        } else if (kinds.equals(List.of(IntegrationKind.LOGS))) {
            throw new IllegalArgumentException(
                    byProgram
                            ? "Log records are forbidden in this program. Start it without telltale.logs=false or"
                                    + " TELLTALE_LOGS=false."
                            : "Log records are left out, because TELLTALE_LOGS is false. Unset it in this shell.");
        }
        return kinds.stream().filter(kind -> kind != IntegrationKind.LOGS).toList();
    }

    private List<IntegrationKind> chosen(List<String> names) {
        List<String> known = owners.keySet().stream().map(IntegrationKind::id).toList();
        for (String name : names) {
            if (!known.contains(name) && !name.equals("all")) {
                throw new IllegalArgumentException("There is no instrumentation called \"" + name + "\". Choose from "
                        + String.join(", ", known) + ", or give none for all.");
            }
        }
        return owners.keySet().stream()
                .filter(kind -> isAll(names) || names.contains(kind.id()))
                .toList();
    }

    private static boolean isAll(List<String> names) {
        return names.isEmpty() || names.contains("all");
    }

    private boolean isOn(IntegrationKind kind) {
        return ownersOf(kind).any() || (kind == IntegrationKind.ASYNC && asyncImplied);
    }

    private void decideOnAsync() {
        boolean spans = tracing || owners.keySet().stream().anyMatch(kind -> kind.makesSpans() && isOn(kind));
        asyncDeclined &= spans;
        asyncImplied = spans && !asyncDeclined && (asyncImplied || !OwnSpans.exist());
        if (isOn(IntegrationKind.ASYNC)) {
            engine.openJdk();
        }
    }

    private synchronized void apply() {
        decideOnAsync();
        List<WeaveRule> added = new ArrayList<>();
        List<WeaveRule> removed = new ArrayList<>();
        for (Integration integration : IntegrationCatalogue.ALL) {
            boolean wanted = isOn(integration.kind());
            InstalledIntegration state = installed.get(integration.id());
            if (wanted && state == null) {
                InstalledIntegration fresh =
                        new InstalledIntegration(timer, () -> propagates(integration.kind()), this::onFault);
                installed.put(integration.id(), fresh);
                added.addAll(fresh.start(integration));
            } else if (state != null && (!wanted || state.faults().fault() != null)) {
                removed.addAll(state.stop());
            }
            if (!wanted) {
                installed.remove(integration.id());
            }
        }
        engine.remove(removed);
        if (!added.isEmpty()) {
            engine.add(added, new TypeResolver());
        }
    }

    private void onFault() {
        faultCount.incrementAndGet();
        timer.execute(applyLater);
    }

    /** A server sends nothing itself, but must remember {@code tracestate} for any kind that does. */
    private boolean propagates(IntegrationKind kind) {
        return kind == IntegrationKind.HTTP
                ? propagators.values().stream().anyMatch(FeatureOwners::any)
                : propagatorsOf(kind).any();
    }

    /** For a kind that cannot propagate, nothing that is added here is remembered. */
    private FeatureOwners propagatorsOf(IntegrationKind kind) {
        return propagators.getOrDefault(kind, new FeatureOwners());
    }

    private FeatureOwners ownersOf(IntegrationKind kind) {
        return Objects.requireNonNull(owners.get(kind));
    }
}

package dev.telltale.internal.agent.trace;

import dev.telltale.internal.agent.code.TypeResolver;
import dev.telltale.internal.agent.span.CaptureOptions;
import dev.telltale.internal.agent.weave.RuleCoverage;
import dev.telltale.internal.agent.weave.WeavingEngine;
import dev.telltale.internal.agent.weave.WovenClasses.Choice;
import dev.telltale.internal.extension.CommandRequest;
import dev.telltale.internal.extension.ConsoleSession;
import dev.telltale.internal.extension.EventFilter;
import dev.telltale.internal.stream.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The active traces: the commands {@code trace} and {@code untrace}. */
public final class ActiveTraces {
    /** More methods than this need {@code force}. */
    private static final int MAX_METHODS_WITHOUT_FORCE = 500;

    private static final int MAX_DEPTH = 10;
    private static final int MAX_TARGETS = 100;
    private static final int MAX_TRACES = 100;
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"|'[^']*'");

    private record Running(
            TraceRule trace,
            CommandRequest request,
            @Nullable ConsoleSession owner,
            long sinceNanos) {}

    private final WeavingEngine engine;
    private final Map<Long, Running> running = new ConcurrentSkipListMap<>();
    private final Consumer<Boolean> onTracing;
    private long lastId;

    /** @param onTracing is told whether any trace is on, before the first span of one and after the last */
    public ActiveTraces(WeavingEngine engine, Consumer<Boolean> onTracing) {
        this.onTracing = onTracing;
        this.engine = engine;
    }

    /**
     * Starts a trace, or throws a message for the user before any class is changed. It replaces a trace with the same
     * targets and owner, so that trying another filter does not leave the first running.
     *
     * @param owner the session whose end removes the trace, or null for {@code --keep}
     */
    public Map<String, Object> start(CommandRequest request, @Nullable ConsoleSession owner) {
        TraceRule trace = parse(request);
        if (running.size() >= MAX_TRACES) {
            throw new IllegalStateException(
                    MAX_TRACES + " traces are on, which is the limit. Remove some with untrace.");
        }
        TypeResolver types = new TypeResolver();
        Map<Class<?>, List<Choice>> plan = engine.plan(trace, types);
        checkMethodCount(plan, request.flag("force"));
        if (!request.flag("force")) {
            for (MethodPattern target : trace.targets()) {
                if (plan.isEmpty() || (trace.targets().size() > 1 && matchesNothing(target, types))) {
                    NoMatchExplainer.refuseUnlessLoadable(
                            target,
                            engine.loadedClasses().stream().map(types::of).toList());
                }
            }
        }
        onTracing.accept(true);
        engine.add(List.of(trace), types);
        List<Long> replaced = ids(old ->
                Objects.equals(old.owner(), owner) && old.trace().targets().equals(trace.targets()));
        Running started = new Running(trace, request, owner, Clock.epochNanos());
        running.put(++lastId, started);
        remove(replaced);
        return describe(lastId, started);
    }

    public void release(ConsoleSession session) {
        remove(ids(one -> session.equals(one.owner())));
    }

    private List<Long> ids(Predicate<Running> wanted) {
        return running.entrySet().stream()
                .filter(entry -> wanted.test(entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Removes the traces that have one of these ids or targets, or all if none is given. */
    public Map<String, Object> stop(List<String> chosen) {
        List<Long> ids = new ArrayList<>(chosen.isEmpty() ? running.keySet() : List.of());
        for (String choice : chosen) {
            List<Long> found = running.entrySet().stream()
                    .filter(entry -> entry.getKey().toString().equals(choice)
                            || isChosen(entry.getValue().trace(), MethodPattern.parse(choice)))
                    .map(Map.Entry::getKey)
                    .toList();
            if (found.isEmpty()) {
                throw new IllegalArgumentException(
                        "No trace has the id or target " + choice + ". \"agent\" lists the traces.");
            }
            found.stream().filter(id -> !ids.contains(id)).forEach(ids::add);
        }
        return Map.of("removed", ids, "methods", remove(ids));
    }

    /** Returns how many methods the traces had. Unknown ids are ignored. */
    private int remove(List<Long> ids) {
        List<TraceRule> traces = new ArrayList<>();
        int methods = 0;
        for (long id : ids) {
            Running removed = running.remove(id);
            if (removed != null) {
                traces.add(removed.trace());
                methods += RuleCoverage.of(
                                removed.trace(), engine.wovenClasses().entries())
                        .methods();
            }
        }
        engine.remove(traces);
        onTracing.accept(!running.isEmpty());
        return methods;
    }

    /** The requests of the traces that are to outlive their consoles. */
    public List<CommandRequest> kept() {
        return running.values().stream()
                .filter(one -> one.owner() == null)
                .map(Running::request)
                .toList();
    }

    /** Oldest first. */
    public List<Map<String, Object>> describe() {
        List<Map<String, Object>> all = new ArrayList<>();
        running.forEach((id, one) -> all.add(describe(id, one)));
        return all;
    }

    private Map<String, Object> describe(long id, Running one) {
        CaptureOptions capture = one.trace().capture();
        RuleCoverage coverage =
                RuleCoverage.of(one.trace(), engine.wovenClasses().entries());
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("id", id);
        entry.put("targets", one.request().texts("targets"));
        entry.put("args", capture.args());
        entry.put("result", capture.result());
        entry.put("where", one.request().text("where"));
        entry.put("depth", capture.depth());
        entry.put("keep", one.owner() == null);
        entry.put("since", one.sinceNanos());
        entry.put("methods", coverage.methods());
        entry.put("followed", coverage.followed());
        entry.put("classes", coverage.classes());
        entry.put("spans", coverage.spans());
        entry.put("unnamed", coverage.unnamed());
        entry.put("skipped", coverage.skipped());
        return entry;
    }

    private boolean matchesNothing(MethodPattern target, TypeResolver types) {
        return engine.plan(new TraceRule(List.of(target), CaptureOptions.PLAIN), types)
                .isEmpty();
    }

    private static boolean isChosen(TraceRule trace, MethodPattern choice) {
        return trace.targets().stream()
                .anyMatch(target -> choice.type().matchesClass(target.type().text())
                        && choice.method().matches(target.method().text()));
    }

    private static TraceRule parse(CommandRequest request) {
        List<String> targets = request.texts("targets");
        long depth = request.number("depth");
        if (targets.isEmpty() || targets.size() > MAX_TARGETS) {
            throw new IllegalArgumentException(
                    "Give from 1 to " + MAX_TARGETS + " targets, such as com.acme.Cart#total.");
        } else if (depth < 0 || depth > MAX_DEPTH) {
            throw new IllegalArgumentException("The depth is " + depth + ". Give one from 0 to " + MAX_DEPTH + ".");
        }
        String where = request.text("where");
        CaptureOptions capture = new CaptureOptions(
                "",
                null,
                where.isBlank() ? null : EventFilter.parse(where),
                request.flag("args") || mentions(where, "args"),
                request.flag("result") || mentions(where, "result"),
                (int) depth,
                false);
        return new TraceRule(targets.stream().map(MethodPattern::parse).toList(), capture);
    }

    /** A filter on a value that was not captured could never match, so naming the value turns its capture on. */
    private static boolean mentions(String filter, String field) {
        return Pattern.compile("(?<![\\w.])" + field + "\\b")
                .matcher(QUOTED.matcher(filter).replaceAll(""))
                .find();
    }

    private static void checkMethodCount(Map<Class<?>, List<Choice>> plan, boolean force) {
        int methods = plan.values().stream().mapToInt(List::size).sum();
        if (methods > WeavingEngine.MAX_METHODS) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "That matches at least %d methods, and %d is the limit even with --force. Narrow the pattern.",
                    methods,
                    WeavingEngine.MAX_METHODS));
        } else if (methods > MAX_METHODS_WITHOUT_FORCE && !force) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "That matches %d methods in %d classes, and more than %d can slow the program. Narrow the pattern,"
                            + " or add --force.",
                    methods,
                    plan.size(),
                    MAX_METHODS_WITHOUT_FORCE));
        }
    }
}

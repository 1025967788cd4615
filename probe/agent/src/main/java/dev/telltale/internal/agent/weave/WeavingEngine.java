package dev.telltale.internal.agent.weave;

import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.code.TypeResolver;
import dev.telltale.internal.agent.hook.HookTable;
import dev.telltale.internal.agent.weave.WovenClasses.Choice;
import dev.telltale.internal.agent.weave.WovenClasses.Entry;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rules in force. While there is none, no transformer is installed and class loading costs nothing more. */
public final class WeavingEngine {
    public static final int MAX_METHODS = 10_000;

    /** The JVM stops every thread to install a batch, so a small one keeps each pause short. */
    private static final int BATCH = 50;

    private final Instrumentation instrumentation;
    private final Supplier<HookTable> hooks;
    private final Executor background;
    private final WovenClasses wovenClasses = new WovenClasses();
    private final AtomicBoolean behind = new AtomicBoolean();
    private @Nullable WeavingTransformer transformer;

    public WeavingEngine(Instrumentation instrumentation, Supplier<HookTable> hooks, Executor background) {
        this.instrumentation = instrumentation;
        this.hooks = hooks;
        this.background = background;
    }

    public WovenClasses ledger() {
        return wovenClasses;
    }

    public List<Class<?>> loadedClasses() {
        return TypeResolver.loadedClasses(instrumentation);
    }

    /** What a rule would choose among the loaded classes. It changes no class, and stops once past the limit. */
    public Map<Class<?>, List<Choice>> plan(WeaveRule rule, TypeResolver types) {
        List<Class<?>> candidates = loadedClasses().stream()
                .filter(type -> WeavingTransformer.reaches(rule, type.getName(), type.getClassLoader()))
                .filter(instrumentation::isModifiableClass)
                .toList();
        while (true) {
            Map<Class<?>, List<Choice>> plan = new LinkedHashMap<>();
            boolean grown = false;
            int count = 0;
            for (Class<?> candidate : candidates) {
                JavaType type = types.of(candidate);
                if (count <= MAX_METHODS && rule.concerns(type)) {
                    grown |= rule.learn(type);
                    List<Choice> choices = WeavingTransformer.choose(rule, type);
                    count += choices.size();
                    if (!choices.isEmpty()) {
                        plan.put(candidate, choices);
                    }
                }
            }
            if (!grown || count > MAX_METHODS) {
                return plan;
            }
        }
    }

    /** Puts rules in force, for the classes that are loaded and all that follow. The types are the command's own. */
    public synchronized void add(Collection<? extends WeaveRule> added, TypeResolver types) {
        HookTable table = hooks.get();
        // Planning first loads what the transformer needs, which would be circular from inside it.
        added.forEach(rule -> plan(rule, types));
        WeavingTransformer active = transformer;
        if (active == null) {
            active = new WeavingTransformer(table, wovenClasses, this::scheduleCatchUp);
            instrumentation.addTransformer(active, true);
            transformer = active;
        }
        List<WeaveRule> rules = new ArrayList<>(active.rules);
        rules.addAll(added);
        active.rules = List.copyOf(rules);
        catchUp(active, added, types);
    }

    /** Takes rules away and restores their classes. Calls in flight finish in the old code. */
    public synchronized void remove(Collection<? extends WeaveRule> removed) {
        WeavingTransformer active = transformer;
        if (active == null || removed.isEmpty()) {
            return;
        }
        active.rules =
                active.rules.stream().filter(rule -> !removed.contains(rule)).toList();
        retransform(
                active,
                loadedClasses().stream()
                        .filter(type -> {
                            Entry entry = entry(type);
                            return entry != null && entry.involves(rule -> !active.rules.contains(rule));
                        })
                        .toList());
        if (active.rules.isEmpty()) {
            instrumentation.removeTransformer(active);
            transformer = null;
            wovenClasses.entries().forEach(entry -> entry.ids().forEach(hooks.get()::remove));
            wovenClasses.clear();
        }
    }

    /** A class that is being loaded has shown a rule more to cover, perhaps in classes that are loaded already. */
    private void scheduleCatchUp() {
        if (!behind.getAndSet(true)) {
            background.execute(this::catchUp);
        }
    }

    private synchronized void catchUp() {
        behind.set(false);
        if (transformer != null) {
            catchUp(transformer, transformer.rules, new TypeResolver());
        }
    }

    private void catchUp(WeavingTransformer active, Collection<? extends WeaveRule> rules, TypeResolver types) {
        Set<Class<?>> stale = new LinkedHashSet<>();
        for (WeaveRule rule : rules) {
            plan(rule, types).forEach((type, choices) -> {
                Entry entry = entry(type);
                List<Choice> made = entry == null ? List.of() : entry.choices();
                if (made.stream().filter(choice -> choice.rule().equals(rule)).count() < choices.size()) {
                    stale.add(type);
                    choices.forEach(choice -> choice.site().prepare());
                }
            });
        }
        retransform(active, List.copyOf(stale));
    }

    private void retransform(WeavingTransformer active, List<Class<?>> classes) {
        for (int from = 0; from < classes.size(); from += BATCH) {
            List<Class<?>> batch = classes.subList(from, Math.min(classes.size(), from + BATCH));
            if (attempt(batch) != null) {
                batch.forEach(type -> retransformAlone(active, type));
            }
        }
        wovenClasses.takeRetired().forEach(hooks.get()::remove);
    }

    private void retransformAlone(WeavingTransformer active, Class<?> type) {
        String failure = attempt(List.of(type));
        if (failure == null) {
            return;
        }
        Entry entry = entry(type);
        active.refused = type;
        attempt(List.of(type));
        active.refused = null;
        List<Choice> choices = new ArrayList<>(entry == null ? List.of() : entry.choices());
        if (entry == null) {
            // The JVM gave up before it showed the class to the transformer.
            JavaType unseen = new TypeResolver().of(type);
            active.rules.stream()
                    .filter(rule -> rule.concerns(unseen))
                    .forEach(rule -> choices.addAll(WeavingTransformer.choose(rule, unseen)));
        }
        wovenClasses.put(type.getClassLoader(), type.getName(), new Entry(type.getName(), choices, List.of(), failure));
    }

    /** Returns why the JVM refused the classes, in which case it has changed none of them. */
    private @Nullable String attempt(List<Class<?>> classes) {
        try {
            instrumentation.retransformClasses(classes.toArray(Class<?>[]::new));
            return null;
        } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
            return "the JVM refused to change it ("
                    + e.toString().lines().findFirst().orElse("") + ")";
        }
    }

    private @Nullable Entry entry(Class<?> type) {
        return wovenClasses.get(type.getClassLoader(), type.getName());
    }
}

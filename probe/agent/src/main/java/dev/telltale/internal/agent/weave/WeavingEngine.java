package dev.telltale.internal.agent.weave;

import dev.telltale.internal.agent.code.ClassOrigins;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.code.TypeResolver;
import dev.telltale.internal.agent.hook.HookTable;
import dev.telltale.internal.agent.weave.WovenClasses.Choice;
import dev.telltale.internal.agent.weave.WovenClasses.Entry;
import dev.telltale.internal.sample.WaitingStacks;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Applies the active rules to classes. While there is no rule, its transformer is not installed. */
public final class WeavingEngine {
    public static final int MAX_METHODS = 10_000;

    /** The JVM stops every thread to install a batch, so a small one keeps each pause short. */
    private static final int BATCH = 50;

    private final Instrumentation instrumentation;
    private final Supplier<HookTable> hooks;
    private final Executor background;
    private final WovenClasses wovenClasses = new WovenClasses(this::onLoaderCollected);
    private final AtomicBoolean catchUpScheduled = new AtomicBoolean();
    private final AtomicBoolean cleanUpScheduled = new AtomicBoolean();
    private @Nullable WeavingTransformer transformer;

    /** @param guarded whether it is the JDK's, which only some rules reach */
    private record Candidate(Class<?> loaded, JavaType type, boolean guarded) {
        boolean isReachedBy(WeaveRule rule) {
            return !guarded || WeavingTransformer.reaches(rule, type.name(), loaded.getClassLoader());
        }
    }

    public WeavingEngine(Instrumentation instrumentation, Supplier<HookTable> hooks, Executor background) {
        this.instrumentation = instrumentation;
        this.hooks = hooks;
        this.background = background;
    }

    public WovenClasses wovenClasses() {
        return wovenClasses;
    }

    /** Defines the hook class and opens the JDK's packages to the agent, as adding the first rule would. */
    public void openJdk() {
        Objects.requireNonNull(hooks.get());
    }

    public List<Class<?>> loadedClasses() {
        return TypeResolver.loadedClasses(instrumentation);
    }

    /** What a rule would choose among the loaded classes. It changes no class, and stops once past the limit. */
    public Map<Class<?>, List<Choice>> plan(WeaveRule rule, TypeResolver types) {
        return plan(rule, candidates(types));
    }

    /** Listing the classes costs more than a rule's look at them, so all the rules of one command share a list. */
    private List<Candidate> candidates(TypeResolver types) {
        List<Candidate> candidates = new ArrayList<>();
        for (Class<?> type : loadedClasses()) {
            if (instrumentation.isModifiableClass(type)) {
                boolean guarded =
                        ClassOrigins.isJdk(type.getClassLoader()) || ClassOrigins.isFoundation(type.getName());
                candidates.add(new Candidate(type, types.of(type), guarded));
            }
        }
        return candidates;
    }

    private static Map<Class<?>, List<Choice>> plan(WeaveRule rule, List<Candidate> candidates) {
        while (true) {
            Map<Class<?>, List<Choice>> plan = new LinkedHashMap<>();
            boolean coversMore = false;
            int count = 0;
            for (Candidate candidate : candidates) {
                JavaType type = candidate.type();
                if (count <= MAX_METHODS && candidate.isReachedBy(rule) && rule.concerns(type)) {
                    coversMore |= rule.learn(type);
                    List<Choice> choices = WeavingTransformer.choose(rule, type);
                    count += choices.size();
                    if (!choices.isEmpty()) {
                        plan.put(candidate.loaded(), choices);
                    }
                }
            }
            if (!coversMore || count > MAX_METHODS) {
                return plan;
            }
        }
    }

    /** Activates rules for the loaded classes and for all later ones. The resolver is the calling command's. */
    public synchronized void add(Collection<? extends WeaveRule> added, TypeResolver types) {
        HookTable table = hooks.get();
        // Planning loads the classes that the transformer needs. Loading them from inside it would be circular.
        List<Candidate> candidates = candidates(types);
        added.forEach(rule -> plan(rule, candidates));
        WeavingTransformer active = transformer;
        if (active == null) {
            active = new WeavingTransformer(
                    table, wovenClasses, HotSwapGuard.install(instrumentation), this::scheduleCatchUp);
            instrumentation.addTransformer(active, true);
            transformer = active;
        }
        List<WeaveRule> rules = new ArrayList<>(active.rules);
        rules.addAll(added);
        active.rules = List.copyOf(rules);
        catchUp(active, added, types);
    }

    /** Removes rules and restores their classes. Calls that are running finish in the old code. */
    public synchronized void remove(Collection<? extends WeaveRule> removed) {
        WeavingTransformer active = transformer;
        if (active == null || removed.isEmpty()) {
            return;
        }
        active.rules =
                active.rules.stream().filter(rule -> !removed.contains(rule)).toList();
        retransform(active, loadedClassesWhere(entry -> entry.involves(rule -> !active.rules.contains(rule))));
        if (active.rules.isEmpty()) {
            instrumentation.removeTransformer(active);
            transformer = null;
            // A class that could not be restored may still have these ids, so they are never given out again.
            wovenClasses.clear().forEach(id -> hooks.get().set(id, null));
        }
    }

    private void onLoaderCollected() {
        if (!cleanUpScheduled.getAndSet(true)) {
            background.execute(this::cleanUp);
        }
    }

    /** Frees the hooks of unloaded classes, and weaves the classes that had to wait for room. */
    private synchronized void cleanUp() {
        cleanUpScheduled.set(false);
        WeavingTransformer active = transformer;
        if (active != null) {
            boolean anyWaiting = wovenClasses.entries().stream().anyMatch(this::fitsNow);
            retransform(active, anyWaiting ? loadedClassesWhere(this::fitsNow) : List.of());
        }
    }

    private boolean fitsNow(Entry entry) {
        return WeavingTransformer.OVER_LIMIT.equals(entry.failure())
                && wovenClasses.hookCount() + entry.choices().size() <= MAX_METHODS;
    }

    private List<Class<?>> loadedClassesWhere(Predicate<Entry> wanted) {
        return loadedClasses().stream()
                .filter(type -> {
                    Entry entry = entry(type);
                    return entry != null && wanted.test(entry);
                })
                .toList();
    }

    /** A rule has learnt from a new class that it covers more methods. Some may be in classes that are already loaded. */
    private void scheduleCatchUp() {
        if (!catchUpScheduled.getAndSet(true)) {
            background.execute(this::catchUp);
        }
    }

    private synchronized void catchUp() {
        catchUpScheduled.set(false);
        if (transformer != null) {
            catchUp(transformer, transformer.rules, new TypeResolver());
        }
    }

    private void catchUp(WeavingTransformer active, Collection<? extends WeaveRule> rules, TypeResolver types) {
        Set<Class<?>> outdated = new LinkedHashSet<>();
        List<Candidate> candidates = candidates(types);
        for (WeaveRule rule : rules) {
            plan(rule, candidates).forEach((type, choices) -> {
                Entry entry = entry(type);
                List<Choice> woven = entry == null ? List.of() : entry.choices();
                if (woven.stream().filter(choice -> choice.rule().equals(rule)).count() < choices.size()) {
                    outdated.add(type);
                    choices.forEach(choice -> choice.site().prepare());
                }
            });
        }
        retransform(active, List.copyOf(outdated));
    }

    private void retransform(WeavingTransformer active, List<Class<?>> classes) {
        WaitingStacks.keep(classes.stream().map(Class::getName).collect(Collectors.toSet()));
        for (int from = 0; from < classes.size(); from += BATCH) {
            List<Class<?>> batch = classes.subList(from, Math.min(classes.size(), from + BATCH));
            if (tryRetransform(active, batch) != null) {
                batch.forEach(type -> retransformAlone(active, type));
            }
        }
        wovenClasses.takeUnusedIds().forEach(hooks.get()::remove);
    }

    private void retransformAlone(WeavingTransformer active, Class<?> type) {
        String failure = tryRetransform(active, List.of(type));
        if (failure == null) {
            return;
        }
        active.refused = type;
        tryRetransform(active, List.of(type));
        active.refused = null;
        JavaType unwoven = new TypeResolver().of(type);
        List<Choice> choices = new ArrayList<>();
        active.rules.stream()
                .filter(rule -> rule.concerns(unwoven))
                .forEach(rule -> choices.addAll(WeavingTransformer.choose(rule, unwoven)));
        wovenClasses.put(
                type.getClassLoader(),
                type.getName(),
                choices.isEmpty() ? null : new Entry(type.getName(), choices, List.of(), failure));
    }

    /** Returns null on success, or else why the JVM refused. It has then changed none of the classes. */
    private @Nullable String tryRetransform(WeavingTransformer active, List<Class<?>> classes) {
        active.setAgentThread(Thread.currentThread());
        try {
            instrumentation.retransformClasses(classes.toArray(Class<?>[]::new));
            classes.forEach(wovenClasses::confirmInstalled);
            return null;
        } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
            return active.keptForHotSwap != null
                    ? HotSwapGuard.REFUSAL
                    : "the JVM refused to change it ("
                            + e.toString().lines().findFirst().orElse("") + ")";
        } finally {
            active.keptForHotSwap = null;
            active.setAgentThread(null);
        }
    }

    private @Nullable Entry entry(Class<?> type) {
        return wovenClasses.get(type.getClassLoader(), type.getName());
    }
}

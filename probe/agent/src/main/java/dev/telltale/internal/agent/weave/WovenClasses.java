package dev.telltale.internal.agent.weave;

import dev.telltale.internal.agent.hook.EntryHook;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What has been woven into each class. It holds class loaders weakly, and forgets their classes when they go. */
public final class WovenClasses {
    /** One method that one rule has chosen. The method is given as its name and descriptor. */
    public record Choice(WeaveRule rule, String method, EntryHook site) {}

    /**
     * One class.
     *
     * @param ids the ids of its hooks in the hook table
     * @param failure why it was left as it was, or null if it is woven
     */
    public record Entry(
            String className,
            List<Choice> choices,
            List<Integer> ids,
            @Nullable String failure) {
        public boolean involves(Predicate<WeaveRule> wanted) {
            return choices.stream().map(Choice::rule).anyMatch(wanted);
        }
    }

    /** The classes of one loader. */
    private static final class LoaderClasses extends WeakReference<@Nullable ClassLoader> {
        final Map<String, Entry> entries = new HashMap<>();
        /** By class: the ids of earlier entries. Their code goes on running if the JVM refuses the new code. */
        final Map<String, List<Integer>> replacedIds = new HashMap<>();

        LoaderClasses(@Nullable ClassLoader loader, ReferenceQueue<@Nullable ClassLoader> collected) {
            super(loader, collected);
        }

        List<Integer> allIds() {
            List<Integer> ids = new ArrayList<>();
            entries.values().forEach(entry -> ids.addAll(entry.ids()));
            replacedIds.values().forEach(ids::addAll);
            return ids;
        }
    }

    private final Map<@Nullable ClassLoader, LoaderClasses> byLoader = new WeakHashMap<>();
    /** Also has the loaders that have just been collected, which the map drops without telling. */
    private final Set<LoaderClasses> loaders = new HashSet<>();

    private final ReferenceQueue<@Nullable ClassLoader> collected = new ReferenceQueue<>();
    private final List<Integer> unusedIds = new ArrayList<>();
    private final Runnable onLoaderCollected;
    private int hookCount;
    private long revision;

    /** The action must not wait. */
    WovenClasses(Runnable onLoaderCollected) {
        this.onLoaderCollected = onLoaderCollected;
    }

    public synchronized @Nullable Entry get(@Nullable ClassLoader loader, String className) {
        LoaderClasses classes = byLoader.get(loader);
        return classes == null ? null : classes.entries.get(className);
    }

    public synchronized List<Entry> entries() {
        forgetCollectedLoaders();
        List<Entry> all = new ArrayList<>();
        for (LoaderClasses classes : loaders) {
            all.addAll(classes.entries.values());
        }
        return all;
    }

    /** A number that changes whenever an entry does. */
    public synchronized long revision() {
        forgetCollectedLoaders();
        return revision;
    }

    /** How much of {@link WeavingEngine#MAX_METHODS} is in use. */
    synchronized int hookCount() {
        forgetCollectedLoaders();
        return hookCount;
    }

    /** The ids of the entry that this replaces stay in use until {@link #confirmInstalled}. */
    synchronized void put(@Nullable ClassLoader loader, String className, @Nullable Entry entry) {
        LoaderClasses classes = byLoader.get(loader);
        if (classes == null) {
            classes = new LoaderClasses(loader, collected);
            byLoader.put(loader, classes);
            loaders.add(classes);
        }
        Entry old = entry == null ? classes.entries.remove(className) : classes.entries.put(className, entry);
        if (old != null) {
            classes.replacedIds
                    .computeIfAbsent(className, unused -> new ArrayList<>())
                    .addAll(old.ids());
            hookCount -= old.ids().size();
        }
        hookCount += entry == null ? 0 : entry.ids().size();
        revision++;
    }

    /** Notes that the JVM has accepted the code of the class's latest entry. */
    synchronized void confirmInstalled(Class<?> type) {
        LoaderClasses classes = byLoader.get(type.getClassLoader());
        List<Integer> replaced = classes == null ? null : classes.replacedIds.remove(type.getName());
        if (replaced != null) {
            unusedIds.addAll(replaced);
        }
    }

    /** The ids that no installed code has any more, each only once. */
    synchronized List<Integer> takeUnusedIds() {
        List<Integer> taken = List.copyOf(unusedIds);
        unusedIds.clear();
        return taken;
    }

    /** Forgets every class, and returns the ids that they still had. */
    synchronized List<Integer> clear() {
        List<Integer> ids = new ArrayList<>();
        loaders.forEach(classes -> ids.addAll(classes.allIds()));
        loaders.clear();
        byLoader.clear();
        hookCount = 0;
        revision++;
        return ids;
    }

    private void forgetCollectedLoaders() {
        for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
            if (gone instanceof LoaderClasses classes && loaders.remove(classes)) {
                for (Entry entry : classes.entries.values()) {
                    hookCount -= entry.ids().size();
                }
                unusedIds.addAll(classes.allIds());
                revision++;
                onLoaderCollected.run();
            }
        }
    }
}

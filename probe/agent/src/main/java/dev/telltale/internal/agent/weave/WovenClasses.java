package dev.telltale.internal.agent.weave;

import dev.telltale.internal.agent.hook.EntryHook;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What has been done to each class. It holds class loaders weakly. */
public final class WovenClasses {
    /** One rule's choice of one method, known by its name and descriptor. */
    public record Choice(WeaveRule rule, String method, EntryHook site) {}

    /**
     * One class.
     *
     * @param ids its places in the hook table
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

    private final Map<@Nullable ClassLoader, Map<String, Entry>> byLoader = new WeakHashMap<>();
    private final List<Integer> retired = new ArrayList<>();
    private int sites;
    private long revision;

    public synchronized @Nullable Entry get(@Nullable ClassLoader loader, String className) {
        Map<String, Entry> classes = byLoader.get(loader);
        return classes == null ? null : classes.get(className);
    }

    public synchronized List<Entry> entries() {
        List<Entry> all = new ArrayList<>();
        for (Map<String, Entry> classes : byLoader.values()) {
            all.addAll(classes.values());
        }
        return all;
    }

    /** It changes whenever an entry does. */
    public synchronized long revision() {
        return revision;
    }

    synchronized int sites() {
        return sites;
    }

    /** The old entry's ids are only retired: its code runs until the JVM has installed the new. */
    synchronized void put(@Nullable ClassLoader loader, String className, @Nullable Entry entry) {
        Map<String, Entry> classes = byLoader.get(loader);
        if (classes == null) {
            classes = new HashMap<>();
            byLoader.put(loader, classes);
        }
        Entry old = entry == null ? classes.remove(className) : classes.put(className, entry);
        if (old != null) {
            retired.addAll(old.ids());
            sites -= old.ids().size();
        }
        sites += entry == null ? 0 : entry.ids().size();
        revision++;
    }

    synchronized List<Integer> takeRetired() {
        List<Integer> taken = List.copyOf(retired);
        retired.clear();
        return taken;
    }

    /** With no rule left, only classes that have been unloaded can still be counted here. */
    synchronized void clear() {
        byLoader.clear();
        sites = 0;
        revision++;
    }
}

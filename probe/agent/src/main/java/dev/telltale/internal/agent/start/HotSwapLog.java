package dev.telltale.internal.agent.start;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.security.ProtectionDomain;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the code that a debugger or another agent has swapped in, and starts each retransformation from it.
 *
 * <p>Before Java 20, the JVM caches a class's bytes when an agent first changes it, and does not update that cache on a
 * hot swap. Every later retransformation would bring the old code back. The cache outlives the agent, so this log does
 * too: it is in the system class loader, and refers to nothing in the agent's.
 */
public final class HotSwapLog {
    private static @Nullable HotSwapLog installed;

    /** {@code Class.classRedefinedCount}, the only way to learn whether the JVM accepted a swap. */
    private final Field redefinedCount;

    private final Map<@Nullable ClassLoader, Map<String, History>> byLoader = new WeakHashMap<>();
    private volatile @Nullable Thread agentThread;

    /** What is known about one class. */
    private static final class History {
        /** The running code without the agent's weaving, or null if the JVM's own bytes are up to date. */
        byte @Nullable [] swapped;
        /** The hash of the bytes that the JVM gives to a retransformation. */
        @Nullable
        Integer cachedHash;
        /** Whether this log saw the running code being installed. */
        boolean complete;
        /** Whether the change in progress is a swap, and not a retransformation. */
        boolean swapping;

        /** Whether a change has been seen that the JVM may still have refused. */
        boolean pending;

        byte @Nullable [] pendingSwapped;
        int countBeforePending;
    }

    private HotSwapLog(Field redefinedCount) {
        this.redefinedCount = redefinedCount;
    }

    /** Returns the JVM's one log. The field must be accessible. Call it before adding a transformer that weaves. */
    public static synchronized HotSwapLog install(Instrumentation instrumentation, Field redefinedCount) {
        HotSwapLog log = installed;
        if (log == null) {
            log = new HotSwapLog(redefinedCount);
            instrumentation.addTransformer(log.new Listener(false), false);
            instrumentation.addTransformer(log.new Listener(true), true);
            installed = log;
        }
        return log;
    }

    /** Names the thread whose retransformations are the agent's own, or null when it has finished. */
    public void setAgentThread(@Nullable Thread thread) {
        agentThread = thread;
    }

    /** Notes that the agent changed these bytes, so the JVM now caches them unless it has cached others. */
    public synchronized void noteWoven(@Nullable ClassLoader loader, String className, byte[] bytes, boolean atLoad) {
        History history = history(loader, className);
        history.complete |= atLoad;
        if (history.cachedHash == null) {
            history.cachedHash = Arrays.hashCode(bytes);
        }
    }

    /** Whether no swap of this class can have been missed. Call it only from a transformer of that class. */
    public synchronized boolean isComplete(Class<?> type) {
        return history(type.getClassLoader(), type.getName()).complete;
    }

    /** How often the class or one of its superclasses has been changed since it was loaded. */
    public int changes(Class<?> type) {
        try {
            return redefinedCount.getInt(type);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /**
     * Grows by one with each change of the class itself. It starts below zero if a superclass was changed before the class
     * was loaded.
     */
    public int ownChanges(Class<?> type) {
        Class<?> parent = type.isInterface() ? Object.class : type.getSuperclass();
        return changes(type) - (parent == null ? 0 : changes(parent));
    }

    private synchronized void onSwapStarted(Class<?> type) {
        history(type.getClassLoader(), type.getName()).swapping = true;
    }

    /** The JVM changes a class on one thread at a time, so by now the previous change has succeeded or failed. */
    private synchronized byte @Nullable [] onChange(Class<?> type, byte[] bytes) {
        History history = history(type.getClassLoader(), type.getName());
        int count = ownChanges(type);
        if (history.pending && count != history.countBeforePending) {
            history.swapped = history.pendingSwapped;
            history.complete = true;
        }
        history.pending = true;
        history.countBeforePending = count;
        if (history.swapping) {
            history.swapping = false;
            history.pendingSwapped = bytes.clone();
            return null;
        }
        Integer hash = Arrays.hashCode(bytes);
        // Other bytes mean that an earlier agent is adding something new, which the swapped code would take away again.
        boolean useSwapped = Thread.currentThread().equals(agentThread) || hash.equals(history.cachedHash);
        history.cachedHash = hash;
        byte[] start = useSwapped ? history.swapped : null;
        history.pendingSwapped = start;
        return start == null ? null : start.clone();
    }

    private History history(@Nullable ClassLoader loader, String className) {
        Map<String, History> classes = byLoader.get(loader);
        if (classes == null) {
            classes = new HashMap<>();
            byLoader.put(loader, classes);
        }
        History history = classes.get(className);
        if (history == null) {
            history = new History();
            classes.put(className, history);
        }
        return history;
    }

    /** For a swap the JVM calls both listeners. For a retransformation it calls only the one that can retransform. */
    private final class Listener implements ClassFileTransformer {
        private final boolean canRetransform;

        Listener(boolean canRetransform) {
            this.canRetransform = canRetransform;
        }

        @Override
        public byte @Nullable [] transform(
                @Nullable ClassLoader loader,
                @Nullable String name,
                @Nullable Class<?> changed,
                @Nullable ProtectionDomain domain,
                byte[] bytes) {
            // A class that is loaded during a change is also reported with the class that is being changed.
            if (changed == null || name == null || !name.replace('/', '.').equals(changed.getName())) {
                return null;
            } else if (canRetransform) {
                return onChange(changed, bytes);
            }
            onSwapStarted(changed);
            return null;
        }
    }
}

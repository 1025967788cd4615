package dev.telltale.internal.sample;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Lists the program's threads, without Telltale's own. */
public final class ProgramThreads {
    private static volatile Supplier<List<Thread>> virtualThreads = List::of;

    private ProgramThreads() {}

    /**
     * No public API lists virtual threads, so without the agent only those that emit are known. Returns the action that
     * takes the source away again.
     */
    public static Runnable useVirtualThreadSource(Supplier<List<Thread>> source) {
        virtualThreads = source;
        return () -> virtualThreads = List::of;
    }

    static List<Thread> platform() {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads = new Thread[256];
        int count = root.enumerate(threads);
        while (count == threads.length) {
            threads = new Thread[count * 4];
            count = root.enumerate(threads);
        }
        List<Thread> own = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            if (!isLeftOut(threads[i])) {
                own.add(threads[i]);
            }
        }
        return own;
    }

    static List<Thread> virtual() {
        return virtualThreads.get();
    }

    public static boolean isVirtual(Thread thread) {
        return thread.getClass().getName().equals("java.lang.VirtualThread");
    }

    /** Most virtual threads have no name. */
    static String name(Thread thread) {
        String name = thread.getName();
        return name.isEmpty() ? "virtual" : name;
    }

    /** A carrier's work is that of its virtual thread. The attach listener runs the agent's start. */
    private static boolean isLeftOut(Thread thread) {
        String name = thread.getName();
        return name.equals("telltale")
                || name.startsWith("telltale-")
                || name.equals("Attach Listener")
                || thread.getClass().getName().equals("jdk.internal.misc.CarrierThread");
    }
}

package dev.telltale.internal.agent;

import dev.telltale.internal.sample.ProgramThreads;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Lists virtual threads for the sampler, from the JDK's own record of them. No public API does. */
final class VirtualThreadListing {
    private static final String PACKAGE = "jdk.internal.vm";
    private static final int MAX_THREADS = 32_768;

    private final Method root;
    private final Method threads;
    private final Method children;

    private VirtualThreadListing() throws ReflectiveOperationException {
        Class<?> container = Class.forName(PACKAGE + ".ThreadContainer");
        root = Class.forName(PACKAGE + ".ThreadContainers").getMethod("root");
        threads = container.getMethod("threads");
        children = container.getMethod("children");
    }

    /** Returns the action that undoes it. On a JDK that has no such record, it does nothing. */
    static Runnable install(Instrumentation instrumentation) {
        try {
            VirtualThreadListing listing = new VirtualThreadListing();
            // Exported to the agent's own loader alone: the program gains no access.
            instrumentation.redefineModule(
                    Object.class.getModule(),
                    Set.of(),
                    Map.of(PACKAGE, Set.of(VirtualThreadListing.class.getModule())),
                    Map.of(),
                    Set.of(),
                    Map.of());
            return ProgramThreads.useVirtualThreadSource(listing::list);
        } catch (ReflectiveOperationException noVirtualThreads) {
            return () -> {};
        }
    }

    private List<Thread> list() {
        List<Thread> found = new ArrayList<>();
        try {
            Deque<Object> containers = new ArrayDeque<>(List.of(root.invoke(null)));
            while (!containers.isEmpty() && found.size() < MAX_THREADS) {
                Object container = containers.remove();
                ((Stream<?>) threads.invoke(container))
                        .map(Thread.class::cast)
                        .filter(ProgramThreads::isVirtual)
                        .limit(MAX_THREADS - found.size())
                        .forEach(found::add);
                ((Stream<?>) children.invoke(container)).forEach(containers::add);
            }
        } catch (ReflectiveOperationException | ClassCastException changedInThisJdk) {
            // Virtual threads that are in a span are still sampled.
        }
        return found;
    }
}

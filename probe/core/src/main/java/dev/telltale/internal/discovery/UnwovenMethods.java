package dev.telltale.internal.discovery;

import dev.telltale.internal.context.DaemonThreads;
import dev.telltale.internal.protocol.index.ClassIndex;
import dev.telltale.internal.protocol.index.IndexReader;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListSet;

/** The annotated methods that were never woven, for consoles. Class files are read only once a console is connected. */
final class UnwovenMethods {
    private static final int MAX_METHODS = 1_000;
    private static final long FIRST_ANSWER_MILLIS = 50;

    private final Queue<IndexedClass> unchecked = new ConcurrentLinkedQueue<>();
    private final Set<String> found = new ConcurrentSkipListSet<>();
    private boolean scanned;

    private record IndexedClass(ClassIndex index, WeakReference<ClassLoader> loader) {}

    /** Notes a class that should be woven, according to the index. */
    void expect(ClassIndex index, ClassLoader loader) {
        if (!index.methods().isEmpty()) {
            unchecked.add(new IndexedClass(index, new WeakReference<>(loader)));
        }
    }

    /** Objects with {@code class} and {@code method}. */
    synchronized List<Map<String, String>> methods() {
        String failedAtLoad = System.getProperty(UnwovenScan.LOAD_TIME_PROPERTY);
        if (failedAtLoad == null && (!scanned || !unchecked.isEmpty())) {
            checkInBackground(!scanned && UnwovenScan.isNeeded());
            scanned = true;
        }
        return new TreeSet<>(failedAtLoad == null ? found : List.of(failedAtLoad.split(" ")))
                .stream()
                        .filter(method -> method.contains("#"))
                        .limit(MAX_METHODS)
                        .map(method -> method.split("#", 2))
                        .map(parts -> Map.of("class", parts[0], "method", parts[1]))
                        .toList();
    }

    /** The caller is the drain thread, so it waits only briefly. A slow check shows its result in a later call. */
    private void checkInBackground(boolean scan) {
        List<IndexedClass> batch = new ArrayList<>();
        for (IndexedClass next = unchecked.poll(); next != null; next = unchecked.poll()) {
            batch.add(next);
        }
        if (batch.isEmpty() && !scan) {
            return;
        }
        Thread thread = DaemonThreads.newThread("telltale-discovery", () -> {
            batch.forEach(this::check);
            if (scan) {
                new UnwovenScan().run().forEach(unwoven -> found.add(unwoven.qualifiedMethod()));
            }
        });
        thread.start();
        try {
            thread.join(FIRST_ANSWER_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void check(IndexedClass entry) {
        ClassLoader loader = entry.loader().get();
        String className = entry.index().className();
        try (InputStream in = loader == null ? null : loader.getResourceAsStream(IndexReader.classFile(className))) {
            if (in != null && !ClassOutline.read(in).isWoven()) {
                entry.index().methods().forEach(method -> found.add(className + "#" + method));
            }
        } catch (IOException | RuntimeException unreadable) {
            // A class that cannot be read is not reported.
        }
    }
}

package dev.telltale.internal.discovery;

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

/** The annotated methods whose class no weaver has seen. It reads class files, and only once a console is connected. */
final class UnwovenMethods {
    /** Set while the agent weaves classes as they load. It lists, as {@code CLASS#METHOD}, what that could not weave. */
    private static final String LOAD_TIME = "telltale.internal.unwoven";

    private static final int MAX_METHODS = 1_000;
    private static final long FIRST_ANSWER_MILLIS = 50;

    private final Queue<Expected> expected = new ConcurrentLinkedQueue<>();
    private final Set<String> found = new ConcurrentSkipListSet<>();
    private boolean scanned;

    private record Expected(ClassIndex index, WeakReference<ClassLoader> loader) {}

    void expect(ClassIndex index, ClassLoader loader) {
        if (!index.methods().isEmpty()) {
            expected.add(new Expected(index, new WeakReference<>(loader)));
        }
    }

    /** Objects with {@code class} and {@code method}. */
    synchronized List<Map<String, String>> methods() {
        String failedAtLoad = System.getProperty(LOAD_TIME);
        if (failedAtLoad == null && (!scanned || !expected.isEmpty())) {
            look(!scanned && UnindexedScan.isWorthwhile());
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

    /** The caller drains the buffers, so it waits only a moment, and else finds the answer at a later call. */
    private void look(boolean scan) {
        List<Expected> batch = new ArrayList<>();
        for (Expected next = expected.poll(); next != null; next = expected.poll()) {
            batch.add(next);
        }
        if (batch.isEmpty() && !scan) {
            return;
        }
        Thread thread = new Thread(
                () -> {
                    batch.forEach(this::check);
                    if (scan) {
                        found.addAll(UnindexedScan.of(
                                System.getProperty("java.class.path", ""), ClassLoader.getSystemClassLoader()));
                    }
                },
                "telltale-discovery");
        thread.setDaemon(true);
        thread.start();
        try {
            thread.join(FIRST_ANSWER_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void check(Expected entry) {
        ClassLoader loader = entry.loader().get();
        String className = entry.index().className();
        try (InputStream in = loader == null ? null : loader.getResourceAsStream(IndexReader.classFile(className))) {
            if (in != null && !ClassFileText.of(in).isWoven()) {
                entry.index().methods().forEach(method -> found.add(className + "#" + method));
            }
        } catch (IOException | RuntimeException unreadable) {
            // What cannot be read cannot be accused.
        }
    }
}

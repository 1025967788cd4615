package dev.telltale.internal.discovery;

import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.protocol.index.ClassIndex;
import dev.telltale.internal.protocol.index.IndexReader;
import dev.telltale.internal.value.Throwables;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarFile;

/** Reads the index of each class loader that the probe or some thread uses, once. */
final class IndexDiscovery {
    private static final long RECHECK_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Set<ClassLoader> seen = Collections.newSetFromMap(new WeakHashMap<>());
    private final UnwovenMethods unwoven;
    private long checkedNanos = System.nanoTime() - RECHECK_NANOS;

    IndexDiscovery(UnwovenMethods unwoven) {
        this.unwoven = unwoven;
    }

    synchronized void readNewLoadersNowAndThen() {
        if (System.nanoTime() - checkedNanos >= RECHECK_NANOS) {
            checkedNanos = System.nanoTime();
            readNewLoaders();
        }
    }

    synchronized void readNewLoaders() {
        for (ClassLoader loader : loaders()) {
            if (seen.add(loader)) {
                for (ClassIndex index : read(loader)) {
                    index.declarations().forEach(declared -> DeclarationLoader.register(declared, index.source()));
                    unwoven.expect(index, loader);
                }
            }
        }
    }

    static List<ClassIndex> read(ClassLoader loader) {
        IndexReader reader = new IndexReader(Extensions::warn);
        try {
            for (URL directory : Collections.list(loader.getResources(ClassIndex.DIRECTORY))) {
                try {
                    read(directory, reader);
                } catch (IOException | URISyntaxException | RuntimeException e) {
                    Extensions.warn("the events in " + directory + " are not listed: " + Throwables.summary(e));
                }
            }
        } catch (IOException | RuntimeException closedLoader) {
            // A loader of an application that has been undeployed has nothing to list.
        }
        return reader.classes();
    }

    private static void read(URL directory, IndexReader reader) throws IOException, URISyntaxException {
        if (directory.getProtocol().equals("file")) {
            reader.readDirectory(Path.of(directory.toURI()).resolve("../..").normalize());
        } else if (directory.getProtocol().equals("jar")
                && directory.openConnection() instanceof JarURLConnection connection) {
            // A cached jar is shared with the application, and could then be neither closed nor released.
            connection.setUseCaches(false);
            try (JarFile jar = connection.getJarFile()) {
                reader.readJar(jar);
            }
        }
    }

    private static List<ClassLoader> loaders() {
        List<ClassLoader> loaders = new ArrayList<>();
        loaders.add(Thread.currentThread().getContextClassLoader());
        loaders.add(IndexDiscovery.class.getClassLoader());
        loaders.add(ClassLoader.getSystemClassLoader());
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads = new Thread[root.activeCount() + 16];
        int count = root.enumerate(threads);
        for (int i = 0; i < count; i++) {
            loaders.add(threads[i].getContextClassLoader());
        }
        loaders.removeIf(Objects::isNull);
        return loaders;
    }
}

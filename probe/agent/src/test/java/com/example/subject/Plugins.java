package com.example.subject;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** Runs code in class loaders that, as in OSGi, leave only {@code java.*} to their parent. */
public final class Plugins {
    private static final Map<String, ClassLoader> LOADERS = new HashMap<>();

    private Plugins() {}

    /** The text is a class and then its class path, with spaces between. */
    public static Object call(String text) throws Exception {
        String[] words = text.split(" ", 2);
        if (!LOADERS.containsKey(words[1])) {
            LOADERS.put(words[1], isolating(words[1].split(" ")));
        }
        return ((Callable<?>) LOADERS.get(words[1])
                        .loadClass(words[0])
                        .getConstructor()
                        .newInstance())
                .call();
    }

    public static Object inModule(String name) throws Exception {
        Callable<?> plugin =
                Class.forName(name).asSubclass(Callable.class).getConstructor().newInstance();
        return plugin.call();
    }

    private static ClassLoader isolating(String[] paths) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (String path : paths) {
            urls.add(Path.of(path).toUri().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
            @Override
            protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                Class<?> loaded = findLoadedClass(name);
                boolean isJdk = name.startsWith("java.") || name.startsWith("jdk.");
                return loaded != null ? loaded : isJdk ? super.loadClass(name, resolve) : findClass(name);
            }
        };
    }
}

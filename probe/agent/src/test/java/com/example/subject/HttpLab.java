package com.example.subject;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;

/** Runs the servers and clients of the package {@code http}, each with its own class loader and libraries. */
public final class HttpLab {
    private static final Map<String, UnaryOperator<String>> CLIENTS = new LinkedHashMap<>();

    private HttpLab() {}

    /** Takes a class's simple name and a class path. Returns the server's port. */
    public static Object server(String line) throws Exception {
        String[] words = line.split(" ", 2);
        Callable<?> server = (Callable<?>) create(words[0], words[1]);
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(server.getClass().getClassLoader());
        try {
            return server.call();
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    /** Takes a name for the client, a class's simple name and a class path. */
    @SuppressWarnings("unchecked")
    public static void client(String line) throws Exception {
        String[] words = line.split(" ", 3);
        CLIENTS.put(words[0], (UnaryOperator<String>) create(words[1], words[2]));
    }

    /** Has all clients at once make each of the requests, with their own name for {@code NAME}. Returns what they got. */
    public static String ask(String requests) throws Exception {
        List<Callable<String>> tasks = new ArrayList<>();
        CLIENTS.forEach((name, client) -> {
            for (String request : requests.split(" ", -1)) {
                String own = request.replace("NAME", name);
                tasks.add(() -> own + "\t" + client.apply(own));
            }
        });
        ExecutorService pool = Executors.newCachedThreadPool();
        try {
            List<String> answers = new ArrayList<>();
            for (Future<String> answer : pool.invokeAll(tasks)) {
                answers.add(answer.get());
            }
            return String.join("\t", answers);
        } finally {
            pool.shutdown();
        }
    }

    public static String askOne(String client, String address) {
        return CLIENTS.get(client).apply("read=" + address);
    }

    private static Object create(String name, String classPath) throws Exception {
        List<URL> urls = new ArrayList<>();
        for (String entry : classPath.split(File.pathSeparator, -1)) {
            if (!entry.isBlank()) {
                urls.add(Path.of(entry).toUri().toURL());
            }
        }
        urls.add(HttpLab.class.getProtectionDomain().getCodeSource().getLocation());
        ClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        return Class.forName("com.example.subject.http." + name, true, loader)
                .getConstructor()
                .newInstance();
    }
}

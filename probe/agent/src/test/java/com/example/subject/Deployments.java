package com.example.subject;

import java.lang.instrument.ClassDefinition;
import java.lang.instrument.Instrumentation;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.mockito.Mockito;

/** Deploys, changes and undeploys classes, each in a loader of its own. It is also an agent. */
public final class Deployments {
    private static final Map<String, Class<?>> DEPLOYED = new HashMap<>();
    private static Instrumentation instrumentation;

    private Deployments() {}

    public static void premain(String arguments, Instrumentation given) {
        instrumentation = given;
    }

    /** The text is a class and then its directory. */
    public static void deploy(String text) throws Exception {
        String[] words = text.split(" ", 2);
        URL[] path = {Path.of(words[1]).toUri().toURL()};
        DEPLOYED.put(words[0], Class.forName(words[0], true, new URLClassLoader(path)));
    }

    /** Returns once the class has been collected. */
    public static void undeploy(String name) {
        WeakReference<Class<?>> gone = new WeakReference<>(DEPLOYED.remove(name));
        while (!gone.refersTo(null)) {
            System.gc();
        }
    }

    public static Object call(String name) throws Exception {
        return ((Callable<?>) DEPLOYED.get(name).getConstructor().newInstance()).call();
    }

    /** The text is a class and then its new file. */
    public static void redefine(String text) throws Exception {
        String[] words = text.split(" ", 2);
        instrumentation.redefineClasses(
                new ClassDefinition(DEPLOYED.get(words[0]), Files.readAllBytes(Path.of(words[1]))));
    }

    public static void retransform(String name) throws Exception {
        instrumentation.retransformClasses(DEPLOYED.get(name));
    }

    /** Returns what a new mock answers, which is null. */
    public static Object mock(String name) throws Exception {
        return ((Callable<?>) Mockito.mock(DEPLOYED.get(name))).call();
    }
}

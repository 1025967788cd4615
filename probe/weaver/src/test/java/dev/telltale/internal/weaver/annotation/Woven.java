package dev.telltale.internal.weaver.annotation;

import dev.telltale.Event;
import dev.telltale.Telltale;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/** Runs each test in a fresh copy of its class, and of the classes inside it, that the load-time weaver has woven. */
public final class Woven implements InvocationInterceptor {
    private static final String HANDLER = "woven-test";

    /** The events of the pattern, from now until the test ends. */
    public static List<Event> capture(String... patterns) {
        List<Event> events = new CopyOnWriteArrayList<>();
        Telltale.attach(HANDLER, List.of(patterns), events::add);
        return events;
    }

    public static List<String> names(List<Event> events) {
        return events.stream().map(Event::name).toList();
    }

    @Override
    public void interceptTestMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> test, ExtensionContext context)
            throws Throwable {
        invocation.skip();
        Class<?> woven = new WeavingLoader(test.getTargetClass())
                .loadClass(test.getTargetClass().getName());
        Constructor<?> constructor = woven.getDeclaredConstructor();
        Method method = woven.getDeclaredMethod(test.getExecutable().getName());
        constructor.setAccessible(true);
        method.setAccessible(true);
        try {
            method.invoke(constructor.newInstance());
        } catch (InvocationTargetException e) {
            throw e.getCause();
        } finally {
            Telltale.detach(HANDLER);
        }
    }

    private static final class WeavingLoader extends ClassLoader {
        private final LoadTimeWeaver weaver = new LoadTimeWeaver();
        private final String prefix;

        WeavingLoader(Class<?> test) {
            super(test.getClassLoader());
            prefix = test.getName();
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith(prefix)) {
                return super.loadClass(name, resolve);
            }
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) {
                return loaded;
            }
            String path = name.replace('.', '/');
            try (InputStream in = getResourceAsStream(path + ".class")) {
                byte[] compiled = in.readAllBytes();
                byte[] woven = weaver.transform(this, path, null, null, compiled);
                byte[] chosen = woven == null ? compiled : woven;
                return defineClass(name, chosen, 0, chosen.length);
            } catch (IOException e) {
                throw new ClassNotFoundException(name, e);
            }
        }
    }
}

package com.example.subject;

import java.io.File;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.nio.charset.StandardCharsets;
import java.security.ProtectionDomain;
import java.util.Arrays;
import java.util.Objects;

/** Another agent, through which the program looks at itself. */
public final class Spy {
    private static Instrumentation instrumentation;
    private static volatile String lastShop = "unseen";

    private Spy() {}

    public static void premain(String arguments, Instrumentation given) {
        instrumentation = given;
    }

    /** From now on, notes what the JVM is given for {@link Shop}. Agents that were loaded later come after this one. */
    public static String watch() throws Exception {
        instrumentation.addTransformer(
                new ClassFileTransformer() {
                    @Override
                    public byte[] transform(
                            ClassLoader loader, String name, Class<?> type, ProtectionDomain domain, byte[] bytes) {
                        if (type == Shop.class) {
                            boolean woven = new String(bytes, StandardCharsets.ISO_8859_1).contains("TelltaleHooks");
                            lastShop = woven ? "woven" : "original";
                        }
                        return null;
                    }
                },
                true);
        instrumentation.retransformClasses(Shop.class);
        return lastShop;
    }

    public static String shop() {
        return lastShop;
    }

    public static String leftovers() {
        System.gc();
        long loaders = Arrays.<Class<?>>stream(instrumentation.getAllLoadedClasses())
                .map(type -> type.getClassLoader())
                .filter(loader -> loader != null && "telltale-agent".equals(loader.getName()))
                .distinct()
                .count();
        long threads = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("telltale"))
                .count();
        return loaders + " loaders, " + threads + " threads";
    }

    public static int descriptors() {
        return Objects.requireNonNullElse(new File("/proc/self/fd").list(), new String[0]).length;
    }

    public static void collect() {
        System.gc();
    }
}

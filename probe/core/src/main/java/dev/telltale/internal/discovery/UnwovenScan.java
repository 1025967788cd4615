package dev.telltale.internal.discovery;

import dev.telltale.Decorator;
import dev.telltale.Memoize;
import dev.telltale.Traced;
import dev.telltale.internal.discovery.ClassOutline.Annotation;
import dev.telltale.internal.discovery.ClassOutline.Member;
import dev.telltale.internal.protocol.index.ClassIndex;
import dev.telltale.internal.protocol.index.IndexReader;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds annotated methods in the application's class files that no weaver has processed. It needs no index. */
final class UnwovenScan {
    /** Set while the agent weaves classes as they load. It lists, as {@code CLASS#METHOD}, what that could not weave. */
    static final String LOAD_TIME_PROPERTY = "telltale.internal.unwoven";

    private static final int SYNTHETIC = 0x1000;
    private static final int ANNOTATION = 0x2000;
    private static final int ENUM = 0x4000;

    private final ClassLoader loader;
    private final ApplicationClasses classes;
    private final Map<String, Boolean> decorators = new HashMap<>(Map.of(Memoize.class.getName(), true));

    /** One annotation of one method. */
    record Unwoven(String className, String method, String annotation, boolean isDecorator) {
        String qualifiedMethod() {
            return className + "#" + method;
        }
    }

    /** Scans what the current thread's class loader sees. */
    UnwovenScan() {
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        loader = context != null ? context : ClassLoader.getSystemClassLoader();
        classes = new ApplicationClasses(loader);
    }

    /** False if the agent weaves classes as they load, or if the program has the library only from the agent. */
    static boolean isNeeded() {
        CodeSource probe = Traced.class.getProtectionDomain().getCodeSource();
        return System.getProperty(LOAD_TIME_PROPERTY) == null
                && probe != null
                && !String.valueOf(probe.getLocation()).contains("telltale-agent");
    }

    boolean readsAtMost(int classCount) {
        return classes.hasAtMost(classCount);
    }

    /** Sorted by class and method. */
    List<Unwoven> run() {
        List<Unwoven> found = new ArrayList<>();
        classes.forEach(outline -> {
            if (!outline.isWoven() && (outline.access & ANNOTATION) == 0) {
                outline.methods.forEach(method -> check(outline, method, found));
            }
        });
        if (!found.isEmpty()) {
            IndexReader chosenPackages = new IndexReader(problem -> {});
            found.removeIf(unwoven -> !chosenPackages.covers(unwoven.className()));
            found.sort(Comparator.comparing(Unwoven::qualifiedMethod));
        }
        return found;
    }

    private void check(ClassOutline owner, Member method, List<Unwoven> found) {
        if ((method.access() & (SYNTHETIC | Modifier.ABSTRACT | Modifier.NATIVE)) != 0
                || method.name().startsWith("<")) {
            return;
        }
        Map<String, Map<String, Object>> valuesByType = new HashMap<>();
        List<Annotation> all = new ArrayList<>(isCoveredByClass(owner, method.name()) ? owner.annotations : List.of());
        all.addAll(method.annotations());
        for (Annotation annotation : all) {
            valuesByType
                    .computeIfAbsent(annotation.type(), unused -> new HashMap<>())
                    .putAll(annotation.values());
        }
        valuesByType.forEach((type, values) -> {
            boolean traced = type.equals(Traced.class.getName());
            if (traced ? isEnabled(values) && !isPurged(owner) : isDecorator(type)) {
                found.add(new Unwoven(owner.name, method.name(), type, !traced));
            }
        });
    }

    /** The weaver's rule, but by name alone. */
    private static boolean isCoveredByClass(ClassOutline owner, String method) {
        if (owner.superclass.equals("java.lang.Record")) {
            return !List.of("equals", "hashCode", "toString").contains(method)
                    && owner.fields.stream().noneMatch(field -> field.name().equals(method));
        }
        return (owner.access & ENUM) == 0 || !List.of("values", "valueOf").contains(method);
    }

    private static boolean isEnabled(Map<String, Object> traced) {
        return !Integer.valueOf(0).equals(traced.get("enabled")) && !"OFF".equals(traced.get("level"));
    }

    /** Whether a build chose to leave the class's tracing out. */
    private boolean isPurged(ClassOutline outline) {
        return loader.getResource(ClassIndex.DIRECTORY + outline.name + IndexReader.PURGED) != null;
    }

    private boolean isDecorator(String annotationType) {
        return !annotationType.startsWith("java.")
                && decorators.computeIfAbsent(annotationType, this::hasDecoratorAnnotation);
    }

    private boolean hasDecoratorAnnotation(String annotationType) {
        try (InputStream in = loader.getResourceAsStream(annotationType.replace('.', '/') + ".class")) {
            return in != null
                    && ClassOutline.read(in).annotations.stream()
                            .anyMatch(meta -> meta.type().equals(Decorator.class.getName()));
        } catch (IOException unreadable) {
            return false;
        }
    }
}

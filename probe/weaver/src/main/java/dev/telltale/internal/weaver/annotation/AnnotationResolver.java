package dev.telltale.internal.weaver.annotation;

import dev.telltale.internal.weaver.Weaver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;

/** Recognises {@code @Traced} and decorators from class files alone. One instance serves one class path, and keeps no reference to it. */
final class AnnotationResolver {
    private final Map<String, Kind> kinds = new ConcurrentHashMap<>(
            Map.of(TracedOptions.ANNOTATION, Kind.TRACED, DecoratorRules.MEMOIZE, Kind.DECORATOR));
    private final Map<String, AnnotationValues> defaults = new ConcurrentHashMap<>();

    private enum Kind {
        TRACED,
        DECORATOR,
        OTHER,
        MISSING
    }

    /**
     * A {@code @Traced} or a decorator.
     *
     * @param repeat its place among annotations of the same type
     * @param retained whether it is there at run time
     */
    record Use(String type, AnnotationValues elements, int repeat, boolean retained) {
        boolean isTraced() {
            return type.equals(TracedOptions.ANNOTATION);
        }
    }

    /** The {@code @Traced} and decorator annotations of an element, topmost first. */
    List<Use> uses(
            @Nullable List<AnnotationNode> visible,
            @Nullable List<AnnotationNode> invisible,
            ClassResources resources) {
        List<Use> uses = new ArrayList<>();
        for (AnnotationNode annotation : both(visible, invisible)) {
            boolean retained = visible != null && visible.contains(annotation);
            for (AnnotationNode one :
                    isWeavable(annotation, resources) ? List.of(annotation) : repeated(annotation, resources)) {
                String type = typeOf(one);
                int repeat = (int)
                        uses.stream().filter(use -> use.type().equals(type)).count();
                uses.add(new Use(type, elements(one), repeat, retained));
            }
        }
        return uses;
    }

    /** The run-time annotation types that are not on the class path. Any of them may be a decorator. */
    List<String> missing(@Nullable List<AnnotationNode> visible) {
        return both(visible, null).stream()
                .map(AnnotationResolver::typeOf)
                .filter(type -> kinds.get(type) == Kind.MISSING)
                .toList();
    }

    /** The {@code Traced.Defaults} of the nearest package above a class or package, named with slashes. */
    AnnotationValues defaultsFor(String internalName, ClassResources resources) {
        int slash = internalName.lastIndexOf('/');
        if (slash < 0) {
            return AnnotationValues.NONE;
        }
        String packageName = internalName.substring(0, slash);
        AnnotationValues known = defaults.get(packageName);
        if (known == null) {
            List<AnnotationNode> annotations = annotationsOf(resources.read(packageName + "/package-info.class"));
            known = annotations.stream()
                    .filter(annotation -> typeOf(annotation).equals(TracedOptions.DEFAULTS))
                    .map(AnnotationResolver::elements)
                    .findFirst()
                    .orElseGet(() -> defaultsFor(packageName, resources));
            defaults.put(packageName, known);
        }
        return known;
    }

    /** The decorators in the container that the compiler makes for a repeated one. */
    private List<AnnotationNode> repeated(AnnotationNode container, ClassResources resources) {
        List<AnnotationNode> inside = new ArrayList<>();
        int at = container.values == null ? -1 : container.values.indexOf("value");
        if (at >= 0 && at % 2 == 0 && container.values.get(at + 1) instanceof List<?> values) {
            for (Object value : values) {
                if (value instanceof AnnotationNode annotation && isWeavable(annotation, resources)) {
                    inside.add(annotation);
                }
            }
        }
        return inside;
    }

    /** Not {@code computeIfAbsent}: reading a resource may load a class, and so come back here. */
    private boolean isWeavable(AnnotationNode annotation, ClassResources resources) {
        String type = typeOf(annotation);
        Kind kind = kinds.get(type);
        if (kind == null) {
            kind = find(type, resources);
            kinds.put(type, kind);
        }
        return kind == Kind.TRACED || kind == Kind.DECORATOR;
    }

    private static Kind find(String type, ClassResources resources) {
        if (type.startsWith("java.") || type.matches("dev\\.telltale\\.[^.]+")) {
            return Kind.OTHER;
        }
        byte[] classFile = resources.read(type.replace('.', '/') + ".class");
        if (classFile == null) {
            return Kind.MISSING;
        }
        return annotationsOf(classFile).stream().anyMatch(meta -> typeOf(meta).equals(DecoratorRules.DECORATOR))
                ? Kind.DECORATOR
                : Kind.OTHER;
    }

    private static List<AnnotationNode> annotationsOf(byte @Nullable [] classFile) {
        if (classFile == null) {
            return List.of();
        }
        ClassNode node = new ClassNode();
        Weaver.read(classFile).accept(node, ClassReader.SKIP_CODE);
        return both(node.visibleAnnotations, node.invisibleAnnotations);
    }

    private static List<AnnotationNode> both(@Nullable List<AnnotationNode> some, @Nullable List<AnnotationNode> more) {
        List<AnnotationNode> all = new ArrayList<>(some == null ? List.of() : some);
        all.addAll(more == null ? List.of() : more);
        return all;
    }

    private static String typeOf(AnnotationNode annotation) {
        return Type.getType(annotation.desc).getClassName();
    }

    private static AnnotationValues elements(AnnotationNode annotation) {
        Map<String, Object> values = new HashMap<>();
        for (int i = 0; annotation.values != null && i < annotation.values.size(); i += 2) {
            values.put((String) annotation.values.get(i), plain(annotation.values.get(i + 1)));
        }
        return new AnnotationValues(values);
    }

    private static Object plain(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(AnnotationResolver::plain).toList();
        } else if (value instanceof String[] typeAndConstant) {
            return typeAndConstant[1];
        }
        return value instanceof Type type ? type.getClassName() : value;
    }
}

package dev.telltale.internal.agent.trace;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.Glob;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.code.TypeResolver;
import dev.telltale.internal.agent.span.TracedMethod;
import dev.telltale.internal.agent.weave.WeavingEngine;
import dev.telltale.internal.agent.weave.WovenClasses.Entry;
import dev.telltale.internal.extension.CommandRequest;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The commands {@code classes} and {@code methods}. */
public final class CodeSearch {
    private static final int DEFAULT_LIMIT = 1_000;
    private static final int MAX_LIMIT = 50_000;
    private static final int MAX_CLASSES_READ = 2_000;

    private final WeavingEngine engine;

    public CodeSearch(WeavingEngine engine) {
        this.engine = engine;
    }

    /** A pattern with no star is found anywhere in a name, in any case. The application's classes come first. */
    public Map<String, Object> classes(CommandRequest request) {
        Glob pattern = new Glob(request.text("pattern").strip());
        String part = pattern.text().toLowerCase(Locale.ROOT).replace('$', '.');
        Predicate<String> fits = pattern.hasStar()
                ? pattern::matchesClass
                : name -> name.toLowerCase(Locale.ROOT).replace('$', '.').contains(part);
        TypeResolver types = new TypeResolver();
        List<Class<?>> loaded = engine.loadedClasses();
        record Found(Class<?> type, boolean exact, boolean application) {}
        List<Found> found = loaded.stream()
                .filter(type -> fits.test(type.getName()))
                .map(type -> new Found(
                        type,
                        !pattern.hasStar() && pattern.matchesClass(type.getName()),
                        types.of(type).isApplication() && !types.of(type).isGeneratedSubclass()))
                .filter(one -> one.application() || !request.flag("application"))
                .sorted(Comparator.comparing((Found one) -> !one.application())
                        .thenComparing(one -> !one.exact())
                        .thenComparing(one -> one.type().getName()))
                .toList();
        List<Map<String, Object>> rows = found.stream()
                .limit(limit(request))
                .map(one -> describe(one.type(), types.of(one.type()), one.application()))
                .toList();
        List<String> near = found.isEmpty()
                ? NoMatchExplainer.nearClasses(
                        pattern.text(), loaded.stream().map(types::of).toList())
                : List.of();
        return Map.of("classes", rows, "total", found.size(), "near", near);
    }

    public Map<String, Object> methods(CommandRequest request) {
        MethodPattern target = MethodPattern.parse(request.text("class"));
        TypeResolver types = new TypeResolver();
        List<JavaType> all = engine.loadedClasses().stream().map(types::of).toList();
        List<JavaType> named = all.stream()
                .filter(target::names)
                .sorted(Comparator.comparing(JavaType::name))
                .toList();
        if (named.isEmpty() && !target.type().hasStar()) {
            named = NoMatchExplainer.unloaded(target, all);
        } else if (named.size() > MAX_CLASSES_READ) {
            throw new IllegalArgumentException("That matches " + named.size() + " classes, and the limit is "
                    + MAX_CLASSES_READ + ". Narrow the pattern.");
        }
        List<Map<String, Object>> rows = new ArrayList<>();
        int total = 0;
        for (JavaType type : named) {
            List<DeclaredMethod> methods = members(type, target);
            total += methods.size();
            methods.stream().limit(limit(request) - rows.size()).forEach(method -> rows.add(describe(type, method)));
        }
        return Map.of(
                "methods",
                rows,
                "total",
                total,
                "near",
                total == 0 ? NoMatchExplainer.near(target, named, all) : List.of());
    }

    /** Inherited methods are listed only if the type declares no match, which is usual for a Spring Data repository. */
    private static List<DeclaredMethod> members(JavaType type, MethodPattern target) {
        Map<String, DeclaredMethod> found = new TreeMap<>();
        for (JavaType owner : type.lineage()) {
            boolean own = owner.equals(type);
            for (DeclaredMethod method : own || !owner.isJdk() ? owner.methods() : List.<DeclaredMethod>of()) {
                if (method.isWritten()
                        && (own || method.isVirtual())
                        && target.method().matches(method.label())) {
                    found.putIfAbsent(method.name() + method.parameterTypes(), method);
                }
            }
            if (own && (!found.isEmpty() || target.type().hasStar())) {
                break;
            }
        }
        return List.copyOf(found.values());
    }

    private static Map<String, Object> describe(Class<?> loaded, JavaType type, boolean application) {
        ClassLoader loader = loaded.getClassLoader();
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("name", type.name());
        row.put("kind", kind(loaded));
        row.put(
                "loader",
                loader == null
                        ? "boot"
                        : loader.getName() != null
                                ? loader.getName()
                                : loader.getClass().getName());
        row.put("source", type.source());
        row.put("application", application);
        return row;
    }

    private Map<String, Object> describe(JavaType type, DeclaredMethod method) {
        Entry entry = engine.wovenClasses().get(type.loader(), type.name());
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("class", type.name());
        row.put("name", method.label());
        row.put("parameters", method.parameterTypes());
        row.put("returns", method.returnType());
        row.put("modifiers", Modifier.toString(method.access() & Modifier.methodModifiers()));
        row.put("target", type.name() + "#" + method.label());
        row.put("span", TracedMethod.spanName(type.name(), method));
        row.put(
                "traced",
                entry != null
                        && entry.failure() == null
                        && entry.choices().stream()
                                .anyMatch(choice -> choice.method().equals(method.key())));
        return row;
    }

    private static String kind(Class<?> type) {
        if (type.isInterface()) {
            return type.isAnnotation() ? "annotation" : "interface";
        }
        return type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
    }

    private static long limit(CommandRequest request) {
        return request.number("limit") <= 0 ? DEFAULT_LIMIT : Math.min(MAX_LIMIT, request.number("limit"));
    }
}

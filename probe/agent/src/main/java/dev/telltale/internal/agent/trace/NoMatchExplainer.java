package dev.telltale.internal.agent.trace;

import dev.telltale.internal.agent.code.ClassOrigins;
import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.code.NameSuggestions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Explains a target that matches no loaded method: it is a mistake, or its class has yet to be loaded. */
final class NoMatchExplainer {
    private static final int MAX_TYPES_READ = 200;

    private NoMatchExplainer() {}

    static void refuseUnlessLoadable(MethodPattern target, List<JavaType> all) {
        List<JavaType> named = new ArrayList<>(
                all.stream().filter(target::names).limit(MAX_TYPES_READ).toList());
        if (named.isEmpty() && !target.type().hasStar()) {
            named.addAll(unloaded(target, all));
        }
        if (!named.isEmpty() && named.stream().allMatch(type -> ClassOrigins.isFoundation(type.name()))) {
            throw new IllegalArgumentException(named.get(0).name()
                    + " cannot be traced, as tracing itself runs on it. Trace the method that calls it.");
        }
        List<DeclaredMethod> methods =
                members(named).stream().filter(target::names).toList();
        if (methods.stream().anyMatch(method -> !method.has(Opcodes.ACC_NATIVE))
                || (named.isEmpty() && hasPackage(target, all))) {
            return;
        } else if (!methods.isEmpty()) {
            throw new IllegalArgumentException(
                    target + " is native, so it has no bytecode to trace. Trace the method that calls it.");
        }
        List<String> near = near(target, named, all);
        throw new IllegalArgumentException("No method matches " + target + "."
                + (near.isEmpty()
                        ? " Search with \"" + (named.isEmpty() ? "classes" : "methods") + " "
                                + target.type().text() + "\"."
                        : " Did you mean " + String.join(", ", near) + "?")
                + (named.isEmpty() || target.type().hasStar()
                        ? " To wait for a class that is loaded later, add --force."
                        : ""));
    }

    /** Targets to suggest: other methods of the matching classes if there are any, or else other classes. */
    static List<String> near(MethodPattern target, List<JavaType> named, List<JavaType> all) {
        if (!named.isEmpty()) {
            List<String> labels = members(named).stream()
                    .filter(DeclaredMethod::isWritten)
                    .map(DeclaredMethod::label)
                    .toList();
            return NameSuggestions.names(target.method().text(), labels).stream()
                    .map(label -> target.type().text() + "#" + label)
                    .toList();
        }
        String method =
                target.method().text().equals("*") ? "" : "#" + target.method().text();
        List<String> near = nearClasses(target.type().text(), all).stream()
                .map(name -> name + method)
                .toList();
        // Someone who copies a span's name, or a line of a stack trace, has a dot in place of the #.
        String text = target.type().text();
        int dot = text.lastIndexOf('.');
        if (method.isEmpty() && dot > 0) {
            MethodPattern split = MethodPattern.parse(
                    text.substring(0, dot) + "#" + (dot + 1 < text.length() ? text.substring(dot + 1) : "*"));
            return all.stream().anyMatch(split::names) ? List.of(split.toString()) : near;
        }
        return near;
    }

    /** The application's classes are what people mostly mistype, so they are tried first. */
    static List<String> nearClasses(String typed, List<JavaType> all) {
        List<JavaType> written = all.stream()
                .filter(type -> !type.isGeneratedSubclass() && !ClassOrigins.isFoundation(type.name()))
                .toList();
        List<String> near = NameSuggestions.names(
                typed,
                written.stream()
                        .filter(JavaType::isApplication)
                        .map(JavaType::name)
                        .toList());
        return near.isEmpty()
                ? NameSuggestions.names(
                        typed, written.stream().map(JavaType::name).toList())
                : near;
    }

    private static List<DeclaredMethod> members(List<JavaType> types) {
        return types.stream()
                .flatMap(type -> type.lineage().stream()
                        .filter(ancestor -> !ancestor.isJdk() || type.isJdk())
                        .flatMap(ancestor -> ancestor.methods().stream()))
                .toList();
    }

    /** A name with no package is tried in each of the application's packages. */
    static List<JavaType> unloaded(MethodPattern target, List<JavaType> all) {
        String text = target.type().text();
        Set<String> packages = new HashSet<>();
        Set<ClassLoader> loaders = Collections.newSetFromMap(new IdentityHashMap<>());
        for (JavaType type : all) {
            String prefix = type.name().substring(0, type.name().lastIndexOf('.') + 1);
            JavaType found = loaders.add(type.loader()) ? resolve(type, text) : null;
            if (found == null && !target.type().hasPackage() && type.isApplication() && packages.add(prefix)) {
                found = resolve(type, prefix + text);
            }
            if (found != null && target.names(found)) {
                return List.of(found);
            }
        }
        return List.of();
    }

    private static @Nullable JavaType resolve(JavaType from, String name) {
        JavaType found = from.resolve(name);
        int dot = name.lastIndexOf('.');
        return found != null || dot < 0 ? found : from.resolve(name.substring(0, dot) + "$" + name.substring(dot + 1));
    }

    /** Whether the package in front of the first star is on some class path. */
    private static boolean hasPackage(MethodPattern target, List<JavaType> all) {
        String text = target.type().text();
        int end = target.type().hasStar() ? text.lastIndexOf('.', text.indexOf('*')) : -1;
        if (end <= 0) {
            return false;
        }
        String directory = text.substring(0, end).replace('.', '/');
        Set<ClassLoader> loaders = Collections.newSetFromMap(new IdentityHashMap<>());
        for (JavaType type : all) {
            ClassLoader loader = type.loader();
            try {
                if (loader != null && loaders.add(loader) && loader.getResource(directory) != null) {
                    return true;
                }
            } catch (RuntimeException closed) {
                // An undeployed application loads nothing more.
            }
        }
        return false;
    }
}

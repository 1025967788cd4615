package dev.telltale.internal.agent.code;

import dev.telltale.internal.weaver.Weaver;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.net.URL;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/** The types that one command or one class load looks at. It is thrown away afterwards, so it keeps no class alive. */
public final class TypeResolver {
    private static volatile java.lang.reflect.@Nullable Method findLoadedClass;

    private final IdentityHashMap<@Nullable ProtectionDomain, String> sources = new IdentityHashMap<>();
    private final IdentityHashMap<Class<?>, JavaType> loaded = new IdentityHashMap<>();
    private final IdentityHashMap<@Nullable ClassLoader, Map<String, Optional<JavaType>>> named =
            new IdentityHashMap<>();

    /** Lets later searches ask a loader what it has loaded, which needs {@code java.lang} to be open to the agent. */
    public static void useLoadedClasses() {
        try {
            java.lang.reflect.Method method = ClassLoader.class.getDeclaredMethod("findLoadedClass", String.class);
            findLoadedClass = method.trySetAccessible() ? method : null;
        } catch (NoSuchMethodException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    /** The program's loaded classes, without arrays, lambdas and the agent's own. */
    public static List<Class<?>> loadedClasses(Instrumentation instrumentation) {
        List<Class<?>> classes = new ArrayList<>();
        for (Class<?> type : instrumentation.getAllLoadedClasses()) {
            if (!type.isArray() && !type.isHidden() && !ClassOrigins.isOurs(type.getName(), type.getClassLoader())) {
                classes.add(type);
            }
        }
        return classes;
    }

    public JavaType of(Class<?> type) {
        JavaType known = loaded.get(type);
        if (known == null) {
            known = of(type, null);
            loaded.put(type, known);
        }
        return known;
    }

    /** A loaded class, with the bytes that the JVM holds for it, or null to read its file. */
    public JavaType of(Class<?> type, byte @Nullable [] bytes) {
        return new JavaType(
                this,
                type.getName(),
                type.getClassLoader(),
                () -> parents(type),
                () -> ClassFile.of(type, bytes != null ? bytes : read(type.getName(), type.getClassLoader())),
                () -> source(type.getProtectionDomain()));
    }

    /** A class that is being loaded. */
    public JavaType of(byte[] bytes, @Nullable ClassLoader loader, @Nullable ProtectionDomain domain) {
        JavaType type = of(Weaver.read(bytes), loader, source(domain));
        named.computeIfAbsent(loader, unused -> new HashMap<>()).put(type.name(), Optional.of(type));
        return type;
    }

    /** The type that a loader would give for a name, or null if that cannot be known without loading it. */
    public @Nullable JavaType find(String name, @Nullable ClassLoader loader) {
        Map<String, Optional<JavaType>> known = named.computeIfAbsent(loader, unused -> new HashMap<>());
        Optional<JavaType> found = known.get(name);
        if (found == null) {
            found = Optional.ofNullable(search(name, loader));
            known.put(name, found);
        }
        return found.orElse(null);
    }

    private @Nullable JavaType search(String name, @Nullable ClassLoader loader) {
        java.lang.reflect.Method lookup = findLoadedClass;
        try {
            for (ClassLoader at = loader; at != null && lookup != null; at = at.getParent()) {
                if (lookup.invoke(at, name) instanceof Class<?> type) {
                    return of(type);
                }
            }
            URL file = resourceLoader(loader).getResource(path(name));
            byte[] bytes = file == null ? null : read(name, loader);
            if (file == null || bytes == null) {
                return null;
            }
            String address = file.toString();
            String source = address.substring(
                    0, Math.max(0, address.length() - path(name).length()));
            return of(Weaver.read(bytes), address.startsWith("jrt:") ? null : loader, source);
        } catch (ReflectiveOperationException | RuntimeException unreadable) {
            return null;
        }
    }

    private JavaType of(ClassReader reader, @Nullable ClassLoader loader, String source) {
        return new JavaType(
                this,
                reader.getClassName().replace('/', '.'),
                loader,
                () -> parents(reader, loader),
                () -> new ClassFile(reader),
                () -> source);
    }

    private List<JavaType> parents(Class<?> type) {
        Class<?>[] interfaces = type.getInterfaces();
        List<JavaType> parents = new ArrayList<>(interfaces.length + 1);
        if (type.getSuperclass() != null) {
            parents.add(of(type.getSuperclass()));
        }
        for (Class<?> implemented : interfaces) {
            parents.add(of(implemented));
        }
        return parents;
    }

    private List<JavaType> parents(ClassReader reader, @Nullable ClassLoader loader) {
        List<String> names = new ArrayList<>(List.of(reader.getInterfaces()));
        if (reader.getSuperName() != null) {
            names.add(0, reader.getSuperName());
        }
        List<JavaType> parents = new ArrayList<>();
        for (String name : names) {
            JavaType parent = name.equals("java/lang/Object") ? of(Object.class) : find(name.replace('/', '.'), loader);
            if (parent != null) {
                parents.add(parent);
            }
        }
        return parents;
    }

    /** A class's file, if its loader has one. */
    public static byte @Nullable [] read(String name, @Nullable ClassLoader loader) {
        try (InputStream file = resourceLoader(loader).getResourceAsStream(path(name))) {
            return file == null ? null : file.readAllBytes();
        } catch (IOException | RuntimeException closed) {
            return null;
        }
    }

    private static ClassLoader resourceLoader(@Nullable ClassLoader loader) {
        return loader == null ? ClassLoader.getPlatformClassLoader() : loader;
    }

    private static String path(String name) {
        return name.replace('.', '/') + ".class";
    }

    private String source(@Nullable ProtectionDomain domain) {
        return sources.computeIfAbsent(domain, TypeResolver::address);
    }

    private static String address(@Nullable ProtectionDomain domain) {
        CodeSource source = domain == null ? null : domain.getCodeSource();
        return source == null || source.getLocation() == null
                ? ""
                : source.getLocation().toString();
    }
}

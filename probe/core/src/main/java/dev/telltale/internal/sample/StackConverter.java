package dev.telltale.internal.sample;

import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.KnownLibraries;
import java.net.URL;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the JVM's stack traces into {@link CallStack}s, and works out whose code each frame is. It is not thread-safe. */
final class StackConverter {
    private static final int MAX_CACHED = 20_000;

    /** What the names of generated classes contain. Their frames have no source to look at. */
    private static final List<String> GENERATED = List.of(
            "$$SpringCGLIB",
            "$$EnhancerBy",
            "$$FastClassBy",
            "$Proxy",
            "$HibernateProxy",
            "$ByteBuddy$",
            "$MockitoMock$",
            "_ClientProxy",
            "_Subclass");

    private final Map<StackTraceElement, CodeLocation> locations = new HashMap<>();
    private final Map<String, CodeLocation.Origin> origins = new HashMap<>();

    /** @param thread its context class loader helps to find where classes come from */
    CallStack convert(StackTraceElement[] taken, Thread thread) {
        StackTraceElement[] frames = WaitingStacks.restore(taken, thread);
        if (locations.size() > MAX_CACHED) {
            locations.clear();
        }
        boolean cut = frames.length >= CallStack.MAX_DEPTH;
        CallStack stack = cut ? CallStack.EMPTY.push(CodeLocation.CUT) : CallStack.EMPTY;
        for (int i = Math.min(frames.length, CallStack.MAX_DEPTH - 1) - 1; i >= 0; i--) {
            CodeLocation location = locations.get(frames[i]);
            if (location == null) {
                location = isHidden(frames[i]) ? CodeLocation.CUT : locate(frames[i], thread);
                locations.put(copy(frames[i]), location);
            }
            if (!location.className().isEmpty()) {
                stack = stack.push(location);
            }
        }
        return stack;
    }

    /** The JVM's own object can refer to the frame's class, which would keep an undeployed application alive. */
    static StackTraceElement copy(StackTraceElement frame) {
        return new StackTraceElement(
                frame.getClassLoaderName(),
                frame.getModuleName(),
                frame.getModuleVersion(),
                frame.getClassName(),
                frame.getMethodName(),
                frame.getFileName(),
                frame.getLineNumber());
    }

    /**
     * Lambda classes and method handles: a throwable leaves them out, and their names differ from run to run. Also the
     * agent's copy of ASM, so that weaving shows as Telltale's work and not as a library of the program's.
     */
    private static boolean isHidden(StackTraceElement frame) {
        String className = frame.getClassName();
        return className.indexOf('/') >= 0
                || (className.startsWith("org.objectweb.") && "telltale-agent".equals(frame.getClassLoaderName()))
                || className.contains("$$Lambda")
                || (className.startsWith("java.lang.invoke.") && className.endsWith("$Holder"));
    }

    private CodeLocation locate(StackTraceElement frame, Thread thread) {
        String file = frame.getFileName();
        return new CodeLocation(
                frame.getClassName(),
                frame.getMethodName(),
                file == null ? "" : file,
                frame.isNativeMethod() ? CodeLocation.NATIVE : Math.max(0, frame.getLineNumber()),
                origin(frame, thread));
    }

    private CodeLocation.Origin origin(StackTraceElement frame, Thread thread) {
        String name = frame.getClassName();
        String module = frame.getModuleName();
        if (name.startsWith("com.sun.tools.") || name.startsWith("jdk.javadoc.")) {
            // The compiler is a library of the build tool that runs it, and its time is not its caller's.
            return CodeLocation.Origin.LIBRARY;
        } else if (name.startsWith("java.")
                || name.startsWith("jdk.")
                || (module != null && (module.startsWith("java.") || module.startsWith("jdk.")))) {
            return CodeLocation.Origin.JDK;
        } else if (isTelltale(name) || GENERATED.stream().anyMatch(name::contains)) {
            return CodeLocation.Origin.LIBRARY;
        }
        // Classes of one package nearly always have one source, and finding it takes a search of the class path.
        String key = name.substring(0, name.lastIndexOf('.') + 1) + " " + frame.getClassLoaderName();
        CodeLocation.Origin origin = origins.get(key);
        if (origin == null) {
            String source = sourceOf(name, thread);
            boolean application = source == null
                    ? ApplicationCode.contains(name, ApplicationCode.isSourceLaunch() ? ".java" : "")
                    : ApplicationCode.contains(name, source);
            origin = application ? CodeLocation.Origin.APPLICATION : CodeLocation.Origin.LIBRARY;
            // A class that was not found may be a generated one, or its loader may be another thread's.
            if (origins.size() < MAX_CACHED && (source != null || KnownLibraries.contains(name))) {
                origins.put(key, origin);
            }
        }
        return origin;
    }

    private static boolean isTelltale(String name) {
        return name.startsWith("dev.telltale.internal.")
                || (name.startsWith("dev.telltale.") && name.lastIndexOf('.') == "dev.telltale".length());
    }

    /** The address of the directory or jar that holds a class, or null if no class loader that we know has it. */
    private static @Nullable String sourceOf(String className, Thread thread) {
        String path = className.replace('.', '/') + ".class";
        for (ClassLoader loader : Arrays.asList(
                thread.getContextClassLoader(),
                StackConverter.class.getClassLoader(),
                ClassLoader.getSystemClassLoader())) {
            try {
                URL found = loader == null ? null : loader.getResource(path);
                if (found != null && !found.getProtocol().startsWith("sourcelauncher")) {
                    String address = found.toString();
                    // The path may be percent-encoded in the address, so it is taken off by its segments.
                    for (int segments = path.split("/").length; segments > 0; segments--) {
                        address = address.substring(0, Math.max(0, address.lastIndexOf('/')));
                    }
                    return address + "/";
                }
            } catch (RuntimeException | LinkageError closed) {
                // The next loader may have it.
            }
        }
        return null;
    }
}

package dev.telltale.internal.client.jfr;

import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import jdk.jfr.consumer.RecordedClass;
import jdk.jfr.consumer.RecordedClassLoader;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordedMethod;
import jdk.jfr.consumer.RecordedStackTrace;
import org.jspecify.annotations.Nullable;

/** Turns recorded stacks into {@link CallStack}s of Java frames. */
final class JfrStacks {
    private static final int MAX_CACHED_FRAMES = 500_000;

    /** What async-profiler writes as the descriptor of a C, C++ or kernel function. */
    private static final String NOT_JAVA = "()L;";

    private final JfrSettings settings;

    /** The reader gives the same object for each use of a stack or method in one chunk. */
    private final IdentityHashMap<RecordedStackTrace, Converted> converted = new IdentityHashMap<>();

    private final IdentityHashMap<RecordedMethod, CodeLocation> methods = new IdentityHashMap<>();
    private final Map<CallStack, CallStack> shared = new HashMap<>();
    private @Nullable JfrClassOrigins origins;
    private int cachedFrames;

    /** The thread time whose stacks were cut, of all that was used, and the depth at which they were cut. */
    long cutNanos;

    long allNanos;
    int cutDepth;

    /**
     * A stack, and what was lost in converting it.
     *
     * @param blockedAs what the JVM's own frames say that a sleeping thread waits for, where async-profiler recorded them
     */
    record Converted(CallStack stack, boolean cut, @Nullable Activity blockedAs) {
        static final Converted NONE = new Converted(CallStack.EMPTY, false, null);
    }

    JfrStacks(JfrSettings settings) {
        this.settings = settings;
    }

    Converted convert(@Nullable RecordedStackTrace trace) {
        if (trace == null) {
            return Converted.NONE;
        }
        Converted known = converted.get(trace);
        if (known == null) {
            if (cachedFrames > MAX_CACHED_FRAMES) {
                forgetRecordedObjects();
                shared.clear();
            }
            try {
                known = convertFrames(trace);
            } catch (RuntimeException damaged) {
                known = Converted.NONE;
            }
            converted.put(trace, known);
        }
        return known;
    }

    /** They refer to the constants of their whole chunk. */
    void forgetRecordedObjects() {
        converted.clear();
        methods.clear();
        cachedFrames = 0;
        if (shared.size() > MAX_CACHED_FRAMES) {
            shared.clear();
        }
    }

    void count(Converted stack, long nanos) {
        allNanos += nanos;
        cutNanos += stack.cut() ? nanos : 0;
    }

    private Converted convertFrames(RecordedStackTrace trace) {
        List<RecordedFrame> frames = trace.getFrames();
        cachedFrames += frames.size() + 1;
        int depth = Math.min(frames.size(), CallStack.MAX_DEPTH - 1);
        CallStack stack = CallStack.EMPTY;
        if (trace.isTruncated() || depth < frames.size()) {
            stack = stack.push(CodeLocation.CUT);
            cutDepth = trace.isTruncated() ? frames.size() : cutDepth;
        }
        Activity blockedAs = null;
        for (int i = depth - 1; i >= 0; i--) {
            RecordedMethod method = frames.get(i).getMethod();
            CodeLocation place = method == null ? CodeLocation.CUT : methods.computeIfAbsent(method, this::locate);
            if (!place.className().isEmpty()) {
                int line = place.line() == CodeLocation.NATIVE
                        ? CodeLocation.NATIVE
                        : Math.max(0, frames.get(i).getLineNumber());
                CallStack deeper = stack.push(
                        new CodeLocation(place.className(), place.method(), place.file(), line, place.origin()));
                stack = shared.computeIfAbsent(deeper, first -> first);
            } else if (place.method().startsWith("ObjectMonitor::enter")) {
                blockedAs = Activity.LOCK;
            } else if (place.method().startsWith("VMThread::wait")
                    || place.method().startsWith("SafepointSynchronize::")) {
                blockedAs = blockedAs == null ? Activity.WAITING : blockedAs;
            }
        }
        return new Converted(stack, trace.isTruncated(), blockedAs);
    }

    /** The location has no class for a frame that is left out. */
    private CodeLocation locate(RecordedMethod method) {
        String name = Objects.requireNonNullElse(method.getName(), "");
        RecordedClass type = method.getType();
        if (type == null || NOT_JAVA.equals(method.getDescriptor()) || isHidden(type.getName())) {
            return new CodeLocation("", name, "", 0, CodeLocation.Origin.JDK);
        }
        origins = origins == null ? new JfrClassOrigins(settings.launched(), settings.classPath) : origins;
        RecordedClassLoader loader = type.getClassLoader();
        RecordedClass loaderType = loader == null ? null : loader.getType();
        return new CodeLocation(
                type.getName(),
                name,
                sourceFile(type.getName()),
                java.lang.reflect.Modifier.isNative(method.getModifiers()) ? CodeLocation.NATIVE : 0,
                origins.of(type.getName(), loaderType == null ? "" : loaderType.getName()));
    }

    /** Lambda classes and method handles. Their names differ from run to run. */
    private static boolean isHidden(String className) {
        return className.contains("$$Lambda")
                || (className.startsWith("java.lang.invoke.")
                        && (className.endsWith("$Holder") || className.contains("LambdaForm$")));
    }

    /** The file has no names of source files, so this is the one that is usual for the class. */
    private static String sourceFile(String className) {
        String simple = className.substring(className.lastIndexOf('.') + 1);
        String outer = simple.indexOf('$') > 0 ? simple.substring(0, simple.indexOf('$')) : simple;
        return outer.endsWith("Kt") ? outer.substring(0, outer.length() - 2) + ".kt" : outer + ".java";
    }
}

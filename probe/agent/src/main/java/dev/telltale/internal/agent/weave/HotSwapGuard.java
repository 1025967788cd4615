package dev.telltale.internal.agent.weave;

import dev.telltale.internal.agent.code.ClassOrigins;
import dev.telltale.internal.agent.code.TypeResolver;
import dev.telltale.internal.agent.start.HotSwapLog;
import dev.telltale.internal.sample.ApplicationCode;
import dev.telltale.internal.weaver.Weaver;
import java.io.File;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.net.URISyntaxException;
import java.net.URL;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/**
 * Keeps weaving from undoing a hot swap. {@link HotSwapLog} preserves every swap that it sees. An earlier swap is in
 * danger only if another agent had changed the class before it. The JVM then has no copy of the swapped code to give, so
 * this class looks for the signs of that, and the class is left alone.
 */
final class HotSwapGuard {
    static final String REFUSAL = "it seems to have been hot-swapped after another agent changed it, and before Java 20"
            + " weaving it would undo the swap. Swap it once more and it will be woven, or restart the program";

    private static final boolean JVM_CACHES_OLD_CODE = Runtime.version().feature() < 20;
    private static final String MOCKITO = "org.mockito.";

    /** Null where the JVM needs no help. */
    private final @Nullable HotSwapLog log;

    private final boolean debugged;

    private HotSwapGuard(@Nullable HotSwapLog log, boolean debugged) {
        this.log = log;
        this.debugged = debugged;
    }

    /** {@code java.lang} must already be open to the agent. */
    static HotSwapGuard install(Instrumentation instrumentation) {
        if (!JVM_CACHES_OLD_CODE) {
            return new HotSwapGuard(null, false);
        }
        Set<Module> agent = Set.of(HotSwapGuard.class.getModule());
        instrumentation.redefineModule(
                Object.class.getModule(),
                Set.of(),
                Map.of("jdk.internal.reflect", agent, "jdk.internal.misc", agent),
                Map.of(),
                Set.of(),
                Map.of());
        try {
            Field count = Class.class.getDeclaredField("classRedefinedCount");
            count.setAccessible(true);
            String[] options = (String[]) Class.forName("jdk.internal.misc.VM")
                    .getMethod("getRuntimeArguments")
                    .invoke(null);
            return new HotSwapGuard(
                    HotSwapLog.install(instrumentation, count),
                    Arrays.toString(options).contains("jdwp"));
        } catch (ReflectiveOperationException notHotSpot) {
            return new HotSwapGuard(null, false);
        }
    }

    void setAgentThread(@Nullable Thread thread) {
        if (log != null) {
            log.setAgentThread(thread);
        }
    }

    void noteWoven(@Nullable ClassLoader loader, String className, byte[] bytes, boolean atLoad) {
        if (log != null) {
            log.noteWoven(loader, className, bytes, atLoad);
        }
    }

    /** Whether the bytes that the JVM gave to a retransformation seem older than the running code. */
    boolean wouldUndoSwap(Class<?> type, byte[] bytes) {
        if (log == null
                || log.changes(type) == 0
                || log.isComplete(type)
                || ClassOrigins.isJdk(type.getClassLoader())) {
            return false;
        }
        ClassConstants given = ClassConstants.of(bytes);
        if (!given.literals().containsAll(ClassConstants.runningLiterals(type))) {
            return true;
        }
        // A swap may add no literal. Under a debugger, any change that cannot be explained counts as one.
        Set<String> agents = debugged ? classesAddedByAgents(type, given) : Set.of();
        int byMockito = agents.stream().anyMatch(name -> name.startsWith(MOCKITO)) ? 1 : 0;
        // The true number of changes lies between the two counts. An IDE's swap also rewrites the class file.
        return !agents.isEmpty()
                && (log.ownChanges(type) > byMockito || (log.changes(type) > byMockito && isFileNewerThanJvm(type)));
    }

    /** A transformer cannot cancel a retransformation, but the JVM refuses one that adds a field. */
    static byte[] unacceptable(byte[] bytes) {
        ClassReader reader = Weaver.read(bytes);
        ClassWriter writer = new ClassWriter(reader, 0);
        reader.accept(writer, 0);
        writer.visitField(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, "telltale$", "I", null, null);
        return Weaver.write(writer, bytes);
    }

    private static boolean isFileNewerThanJvm(Class<?> type) {
        URL file = type.getClassLoader().getResource(type.getName().replace('.', '/') + ".class");
        Instant start = ProcessHandle.current().info().startInstant().orElse(Instant.EPOCH);
        try {
            return file != null
                    && file.getProtocol().equals("file")
                    && new File(file.toURI()).lastModified() > start.toEpochMilli();
        } catch (URISyntaxException | IllegalArgumentException unusualAddress) {
            return false;
        }
    }

    /** The classes of other owners that the bytes use and the class file does not. */
    private static Set<String> classesAddedByAgents(Class<?> type, ClassConstants given) {
        byte[] file = TypeResolver.read(type.getName(), type.getClassLoader());
        if (file == null) {
            return Set.of();
        }
        Set<String> added = new HashSet<>(given.classNames());
        added.removeAll(ClassConstants.of(file).classNames());
        String family = ApplicationCode.family(type.getName());
        added.removeIf(name -> name.startsWith("java.")
                || name.startsWith("[")
                || ApplicationCode.family(name).equals(family));
        return added;
    }
}

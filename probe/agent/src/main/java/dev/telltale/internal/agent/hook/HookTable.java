package dev.telltale.internal.agent.hook;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Gives each woven method the integer by which it finds its {@link EntryHook}. */
public final class HookTable {
    /** Never handed out, so a method that is left with it stays inert in later lives of the agent. */
    public static final int ARRIVAL = 0;

    static final String CLASS = "java/lang/TelltaleHooks";

    private final Field published;
    private final Queue<Integer> free = new ArrayDeque<>();
    private @Nullable Object[] sites = new Object[64];
    private int next = ARRIVAL + 1;

    private HookTable(Field published) {
        this.published = published;
    }

    /** Defines the hook class unless an earlier life of the agent has. */
    public static HookTable open(Instrumentation instrumentation) {
        // Opened to the agent's own loader alone: the program gains no access.
        Set<Module> agent = Set.of(HookTable.class.getModule());
        instrumentation.redefineModule(
                Object.class.getModule(),
                Set.of(),
                Map.of(),
                Map.of("java.lang", agent, "java.net", agent, "java.util.concurrent", agent),
                Set.of(),
                Map.of());
        try {
            Class<?> hooks = Class.forName(Object.class.getModule(), CLASS.replace('/', '.'));
            if (hooks == null) {
                hooks = MethodHandles.privateLookupIn(Object.class, MethodHandles.lookup())
                        .defineClass(renamedTemplate());
            }
            return new HookTable(hooks.getField("sites"));
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException("This JVM does not let the agent add its hook class: " + e + ".", e);
        }
    }

    public synchronized int add(EntryHook site) {
        Integer reused = free.poll();
        int id = reused != null ? reused : next++;
        if (id == sites.length) {
            sites = Arrays.copyOf(sites, id * 2);
        }
        set(id, site);
        return id;
    }

    public synchronized void remove(int id) {
        set(id, null);
        free.add(id);
    }

    public synchronized void set(int id, @Nullable EntryHook site) {
        sites[id] = site instanceof DirectHook direct ? direct.action() : site;
        try {
            published.set(null, sites);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Makes every woven method inert, and drops the JDK's last reference to the agent. */
    public synchronized void clear() {
        Arrays.fill(sites, null);
        set(ARRIVAL, null);
    }

    private static byte[] renamedTemplate() throws IOException {
        ClassNode template = new ClassNode();
        try (InputStream file = Objects.requireNonNull(HookTable.class.getResourceAsStream("Hooks.class"))) {
            new ClassReader(file).accept(template, ClassReader.SKIP_DEBUG);
        }
        template.name = CLASS;
        for (MethodNode method : template.methods) {
            for (AbstractInsnNode instruction : method.instructions) {
                if (instruction instanceof FieldInsnNode field) {
                    field.owner = CLASS;
                }
            }
        }
        ClassWriter writer = new ClassWriter(0);
        template.accept(writer);
        return writer.toByteArray();
    }
}

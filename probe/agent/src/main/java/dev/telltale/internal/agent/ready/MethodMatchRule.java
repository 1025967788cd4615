package dev.telltale.internal.agent.ready;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.weave.WeaveRule;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** A rule made of known methods of known types. It is filled before it is put in force. */
final class MethodMatchRule implements WeaveRule {
    private record Point(String type, EntryHook site, List<String> methods) {}

    private final List<Point> points = new ArrayList<>();
    private final Set<String> types = new HashSet<>();

    /**
     * Weaves a type, and its subtypes outside the JDK.
     *
     * @param methods each is how a method's name and descriptor begin
     */
    MethodMatchRule add(String type, EntryHook site, String... methods) {
        points.add(new Point(type, site, List.of(methods)));
        types.add(type);
        return this;
    }

    @Override
    public boolean reachesJdk(String className) {
        return types.contains(className);
    }

    @Override
    public boolean concerns(JavaType type) {
        for (JavaType ancestor : type.lineage()) {
            if (types.contains(ancestor.name())) {
                return true;
            }
        }
        return false;
    }

    @Override
    public @Nullable EntryHook select(JavaType type, DeclaredMethod method) {
        if (!method.has(Opcodes.ACC_PUBLIC) || method.has(Opcodes.ACC_STATIC)) {
            return null;
        }
        String key = method.key();
        for (Point point : points) {
            for (String start : point.methods()) {
                if (key.startsWith(start) && type.is(point.type())) {
                    return point.site();
                }
            }
        }
        return null;
    }
}

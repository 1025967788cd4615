package dev.telltale.internal.agent.code;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;

/** Finds the names of a method's parameters. Secrets are masked by these names, so every source is tried. */
public final class ParameterNameFinder {
    /** Kotlin's name for the parameter of a generated setter. */
    private static final String SETTER_VALUE = "<set-?>";

    private ParameterNameFinder() {}

    /** One name for each parameter, with null where it is unknown. */
    public static List<@Nullable String> find(JavaType type, DeclaredMethod method) {
        List<@Nullable String> names =
                new ArrayList<>(Collections.nCopies(method.parameterTypes().size(), null));
        fill(names, type.body(method), method);
        if (names.contains(null)) {
            // Other agents, such as Mockito's, drop the names from the bytes that the JVM holds.
            fill(names, type.compiledBody(method), method);
        }
        for (JavaType ancestor : type.lineage()) {
            DeclaredMethod overridden =
                    names.contains(null) && !ancestor.equals(type) ? ancestor.overridden(method) : null;
            if (overridden != null) {
                fill(names, ancestor.body(overridden), overridden);
            }
        }
        return names;
    }

    private static void fill(List<@Nullable String> names, MethodNode body, DeclaredMethod method) {
        Type[] types = Type.getArgumentTypes(method.descriptor());
        boolean listed = body.parameters != null && body.parameters.size() == types.length;
        int slot = method.has(Opcodes.ACC_STATIC) ? 0 : 1;
        for (int i = 0; i < types.length; i++) {
            if (names.get(i) == null && listed) {
                names.set(i, meaningful(body.parameters.get(i).name, i, method));
            }
            if (names.get(i) == null) {
                names.set(i, meaningful(firstLocalIn(body, slot), i, method));
            }
            slot += types[i].getSize();
        }
    }

    private static @Nullable String firstLocalIn(MethodNode body, int slot) {
        LocalVariableNode first = null;
        for (LocalVariableNode local :
                body.localVariables == null ? List.<LocalVariableNode>of() : body.localVariables) {
            if (local.index == slot
                    && (first == null
                            || body.instructions.indexOf(local.start) < body.instructions.indexOf(first.start))) {
                first = local;
            }
        }
        return first == null ? null : first.name;
    }

    /** Null for a name such as {@code arg0}, which a tool made up. A setter's parameter gets the property's name. */
    private static @Nullable String meaningful(@Nullable String name, int index, DeclaredMethod method) {
        if (SETTER_VALUE.equals(name) && method.name().length() > "set".length()) {
            String property = method.name().substring("set".length());
            return Character.toLowerCase(property.charAt(0)) + property.substring(1);
        }
        return ("arg" + index).equals(name) ? null : name;
    }
}

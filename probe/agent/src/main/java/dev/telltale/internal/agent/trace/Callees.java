package dev.telltale.internal.agent.trace;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.sample.ApplicationCode;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Handle;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** The application methods that traced methods call, read from their code. */
final class Callees {
    /** By class and then method: how many more levels of callees are followed. */
    private final Map<String, Map<DeclaredMethod, Integer>> called = new ConcurrentHashMap<>();

    boolean concerns(JavaType type) {
        if (!called.isEmpty()) {
            for (JavaType ancestor : type.lineage()) {
                if (called.containsKey(ancestor.name())) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The levels to follow beneath a method that is called, or overrides one that is; -1 for any other. */
    int depthLeft(JavaType type, DeclaredMethod method) {
        int depth = -1;
        if (called.isEmpty() || !method.isWritten()) {
            return depth;
        }
        for (JavaType ancestor : type.lineage()) {
            for (Map.Entry<DeclaredMethod, Integer> callee :
                    called.getOrDefault(ancestor.name(), Map.of()).entrySet()) {
                if (callee.getKey().name().equals(method.name())
                        && isOrOverrides(type, method, ancestor, callee.getKey())) {
                    depth = Math.max(depth, callee.getValue());
                }
            }
        }
        return depth;
    }

    /** Returns whether anything was new. */
    boolean addCallsOf(JavaType type, DeclaredMethod method, int depthLeft) {
        return addCallsOf(type, method, depthLeft, new HashSet<>());
    }

    private boolean addCallsOf(JavaType type, DeclaredMethod method, int depthLeft, Set<DeclaredMethod> seen) {
        boolean added = false;
        if (seen.add(method)) {
            for (AbstractInsnNode instruction : type.body(method).instructions) {
                if (instruction instanceof MethodInsnNode call) {
                    added |= add(type, call.owner, call.name + call.desc, depthLeft, seen);
                } else if (instruction instanceof InvokeDynamicInsnNode dynamic) {
                    for (Object argument : dynamic.bsmArgs) {
                        if (argument instanceof Handle call) {
                            added |= add(type, call.getOwner(), call.getName() + call.getDesc(), depthLeft, seen);
                        }
                    }
                }
            }
        }
        return added;
    }

    private boolean add(JavaType caller, String ownerName, String key, int depthLeft, Set<DeclaredMethod> seen) {
        String name = ownerName.replace('/', '.');
        JavaType owner = name.equals(caller.name()) ? caller : name.startsWith("java.") ? null : caller.resolve(name);
        if (owner == null || !isFollowed(caller, owner) || owner.isKotlinStateMachine()) {
            return false;
        }
        for (JavaType declarer : owner.lineage()) {
            for (DeclaredMethod method : declarer.methods()) {
                if (!method.key().equals(key)) {
                    continue;
                } else if (!method.isWritten()) {
                    // A lambda's body is part of the method that it is written in.
                    return declarer.equals(caller) && addCallsOf(caller, method, depthLeft, seen);
                }
                boolean added = addCallee(owner, method, depthLeft);
                return (isFollowed(caller, declarer) && addCallee(declarer, method, depthLeft)) || added;
            }
        }
        return false;
    }

    private boolean addCallee(JavaType owner, DeclaredMethod method, int depthLeft) {
        Map<DeclaredMethod, Integer> methods =
                called.computeIfAbsent(owner.name(), unused -> new ConcurrentHashMap<>());
        if (methods.getOrDefault(method, -1) >= depthLeft) {
            return false;
        }
        methods.merge(method, depthLeft, Math::max);
        return true;
    }

    private static boolean isOrOverrides(JavaType type, DeclaredMethod method, JavaType owner, DeclaredMethod callee) {
        if (owner.equals(type)) {
            return callee.descriptor().equals(method.descriptor());
        }
        JavaType declarer = owner.declarer(method);
        return declarer != null && callee.equals(declarer.overridden(method));
    }

    /** Someone who traces a library's method wants to see that library's calls too. */
    private static boolean isFollowed(JavaType caller, JavaType callee) {
        return callee.isApplication()
                || (!callee.isJdk()
                        && ApplicationCode.family(callee.name()).equals(ApplicationCode.family(caller.name())));
    }
}

package dev.telltale.internal.weaver.annotation;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;

/** Reads a method's parameters, locals and lines from its debug information. */
final class MethodDebugInfo {
    private MethodDebugInfo() {}

    /** The names of the first {@code count} parameters: from {@code -parameters}, {@code -g} or the processor's file. */
    static Optional<List<String>> parameterNames(
            String className, MethodNode method, int count, ClassResources resources) {
        Type[] types = Arrays.copyOf(Type.getArgumentTypes(method.desc), count);
        List<String> names = new ArrayList<>();
        if (method.parameters != null) {
            method.parameters.stream()
                    .limit(count)
                    .filter(one -> one.name != null)
                    .forEach(one -> names.add(one.name));
        }
        if (names.size() != types.length) {
            names.clear();
            int slot = (method.access & Opcodes.ACC_STATIC) == 0 ? 1 : 0;
            for (Type type : types) {
                int index = slot;
                table(method).stream()
                        .filter(local -> local.index == index)
                        .findFirst()
                        .ifPresent(local -> names.add(local.name));
                slot += type.getSize();
            }
        }
        return names.size() == types.length ? Optional.of(names) : namesFromProcessor(className, method, resources);
    }

    static List<String> numberedParameters(int count) {
        return IntStream.range(0, count).mapToObj(index -> "arg" + index).toList();
    }

    /** For each return instruction, in order, the variables that have a value there. */
    static List<List<LocalVariableNode>> atReturns(MethodNode method) {
        InsnList code = method.instructions;
        List<List<LocalVariableNode>> all = new ArrayList<>();
        for (AbstractInsnNode instruction : code) {
            if (instruction.getOpcode() >= Opcodes.IRETURN && instruction.getOpcode() <= Opcodes.RETURN) {
                int at = code.indexOf(instruction);
                all.add(table(method).stream()
                        .filter(local -> code.indexOf(local.start) < at && at < code.indexOf(local.end))
                        .toList());
            }
        }
        return all;
    }

    static List<String> namesAtReturns(MethodNode method) {
        return atReturns(method).stream()
                .flatMap(List::stream)
                .map(local -> local.name)
                .filter(name -> !name.equals("this"))
                .distinct()
                .toList();
    }

    /** Whether the method has variables that the class file does not name. */
    static boolean lacksLocalNames(MethodNode method) {
        return table(method).isEmpty() && method.maxLocals > 0;
    }

    static boolean declares(MethodNode method, String name) {
        return table(method).stream().anyMatch(local -> local.name.equals(name));
    }

    /** The line of the body's first statement, or 0. */
    static int firstLine(MethodNode method) {
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof LineNumberNode line) {
                return line.line;
            }
        }
        return 0;
    }

    private static List<LocalVariableNode> table(MethodNode method) {
        return method.localVariables == null ? List.of() : method.localVariables;
    }

    /** The processor's file has a line for each method, such as {@code pay(com.acme.Cart,int) cart,tries}. */
    private static Optional<List<String>> namesFromProcessor(
            String className, MethodNode method, ClassResources resources) {
        byte[] note = resources.read(ClassResources.NOTES + className + ".parameters");
        List<String> types = new ArrayList<>();
        for (Type type : Type.getArgumentTypes(method.desc)) {
            types.add(type.getClassName());
        }
        String key = method.name + "(" + String.join(",", types) + ") ";
        return (note == null ? "" : new String(note, StandardCharsets.UTF_8))
                .lines()
                .filter(line -> line.startsWith(key))
                .map(line -> List.of(line.substring(key.length()).split(",")))
                .filter(names -> names.size() == types.size())
                .findFirst();
    }
}

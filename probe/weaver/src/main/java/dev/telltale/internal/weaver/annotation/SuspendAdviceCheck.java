package dev.telltale.internal.weaver.annotation;

import dev.telltale.internal.weaver.Weaver;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Finds advice that expects {@code proceed} to run a method to its end, which is not so for a suspend function. */
final class SuspendAdviceCheck {
    private SuspendAdviceCheck() {}

    /** Whether the decorator's advice class has code that runs after {@code proceed} returns or throws. */
    static boolean actsAfterProceed(String decorator, ClassResources resources) {
        return read(decorator.replace('.', '/'), resources).stream()
                .flatMap(node -> Optional.ofNullable(node.visibleAnnotations).orElse(List.of()).stream())
                .filter(annotation ->
                        Type.getType(annotation.desc).getClassName().equals(DecoratorRules.DECORATOR))
                .flatMap(annotation -> read(((Type) annotation.values.get(1)).getInternalName(), resources).stream())
                .flatMap(advice -> advice.methods.stream())
                .anyMatch(SuspendAdviceCheck::actsAfterProceed);
    }

    private static boolean actsAfterProceed(MethodNode method) {
        InsnList code = method.instructions;
        for (AbstractInsnNode instruction : code) {
            if (instruction instanceof MethodInsnNode call
                    && call.owner.equals("dev/telltale/Advice$Call")
                    && call.name.startsWith("proceed")) {
                int at = code.indexOf(call);
                boolean inTry = method.tryCatchBlocks.stream()
                        .anyMatch(block -> code.indexOf(block.start) < at && at < code.indexOf(block.end));
                if (inTry || !returnsNext(call)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean returnsNext(AbstractInsnNode instruction) {
        AbstractInsnNode next = instruction.getNext();
        Set<AbstractInsnNode> visited = new HashSet<>();
        while (next != null && (next.getOpcode() < 0 || next.getOpcode() == Opcodes.GOTO) && visited.add(next)) {
            next = next instanceof JumpInsnNode jump ? jump.label : next.getNext();
        }
        return next != null && next.getOpcode() == Opcodes.ARETURN;
    }

    private static Optional<ClassNode> read(String internalName, ClassResources resources) {
        return Optional.ofNullable(resources.read(internalName + ".class")).map(classFile -> {
            ClassNode node = new ClassNode();
            Weaver.read(classFile).accept(node, ClassReader.SKIP_DEBUG);
            return node;
        });
    }
}

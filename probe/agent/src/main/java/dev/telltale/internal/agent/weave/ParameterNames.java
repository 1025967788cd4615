package dev.telltale.internal.agent.weave;

import dev.telltale.internal.agent.code.TypeResolver;
import dev.telltale.internal.weaver.Weaver;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.MalformedParametersException;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ParameterNode;

/**
 * JDK 17 leaves the names of parameters out of the bytes that it gives a transformer, so any retransformation erases them.
 * Spring and Jackson bind by those names, and a controller that has not been called yet would fail from then on.
 */
final class ParameterNames {
    private static final boolean ARE_LOST = Runtime.version().feature() < 21;

    private ParameterNames() {}

    /** Returns the bytes with the names put back, or the same array if none is missing. */
    static byte[] restore(Class<?> type, byte[] bytes) {
        if (!ARE_LOST) {
            return bytes;
        }
        byte[] original = TypeResolver.read(type.getName(), type.getClassLoader());
        Map<String, List<ParameterNode>> names = original == null ? reflect(type) : read(original);
        // Names that the bytes have may come from a hot swap, and so be newer than the file's.
        names.keySet().removeAll(read(bytes).keySet());
        if (names.isEmpty()) {
            return bytes;
        }
        ClassReader reader = Weaver.read(bytes);
        ClassWriter writer = new ClassWriter(reader, 0);
        reader.accept(
                new ClassVisitor(Opcodes.ASM9, writer) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access, String name, String descriptor, String signature, String[] thrown) {
                        MethodVisitor method = super.visitMethod(access, name, descriptor, signature, thrown);
                        List<ParameterNode> parameters = names.get(name + descriptor);
                        if (parameters != null) {
                            parameters.forEach(parameter -> parameter.accept(method));
                        }
                        // Without a visitor in between, ASM would copy the method's old bytes.
                        return parameters == null ? method : new MethodVisitor(Opcodes.ASM9, method) {};
                    }
                },
                0);
        return Weaver.write(writer, bytes);
    }

    private static Map<String, List<ParameterNode>> read(byte[] file) {
        Map<String, List<ParameterNode>> names = new HashMap<>();
        Weaver.read(file)
                .accept(
                        new ClassVisitor(Opcodes.ASM9) {
                            @Override
                            public MethodVisitor visitMethod(
                                    int access, String name, String descriptor, String signature, String[] thrown) {
                                return new MethodVisitor(Opcodes.ASM9) {
                                    @Override
                                    public void visitParameter(String parameter, int flags) {
                                        names.computeIfAbsent(name + descriptor, unused -> new ArrayList<>())
                                                .add(new ParameterNode(parameter, flags));
                                    }
                                };
                            }
                        },
                        ClassReader.SKIP_CODE);
        return names;
    }

    private static Map<String, List<ParameterNode>> reflect(Class<?> type) {
        Map<String, List<ParameterNode>> names = new HashMap<>();
        try {
            for (Method method : type.getDeclaredMethods()) {
                addNames(names, method.getName() + Type.getMethodDescriptor(method), method);
            }
            for (Constructor<?> constructor : type.getDeclaredConstructors()) {
                addNames(names, "<init>" + Type.getConstructorDescriptor(constructor), constructor);
            }
        } catch (LinkageError | MalformedParametersException unreadable) {
            // Then the program cannot read the names either.
        }
        return names;
    }

    private static void addNames(Map<String, List<ParameterNode>> names, String key, Executable method) {
        for (Parameter parameter : method.getParameters()) {
            if (parameter.isNamePresent()) {
                names.put(key, new ArrayList<>());
            }
        }
        List<ParameterNode> list = names.get(key);
        for (int i = 0; list != null && i < method.getParameterCount(); i++) {
            Parameter parameter = method.getParameters()[i];
            list.add(new ParameterNode(
                    parameter.isNamePresent() ? parameter.getName() : null, parameter.getModifiers()));
        }
    }
}

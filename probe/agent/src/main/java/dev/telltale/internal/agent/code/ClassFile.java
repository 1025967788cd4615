package dev.telltale.internal.agent.code;

import dev.telltale.internal.weaver.Weaver;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodNode;

/** What a class declares. Reflection would load the type of every parameter, so it is used only where there is no file. */
final class ClassFile {
    final List<DeclaredMethod> methods = new ArrayList<>();
    final List<String> annotations = new ArrayList<>();
    private final @Nullable ClassReader reader;

    ClassFile(ClassReader reader) {
        this.reader = reader;
        reader.accept(
                new ClassVisitor(Opcodes.ASM9) {
                    @Override
                    public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
                        annotations.add(Type.getType(descriptor).getClassName());
                        return null;
                    }

                    @Override
                    public @Nullable MethodVisitor visitMethod(
                            int access, String name, String descriptor, String signature, String[] thrown) {
                        methods.add(new DeclaredMethod(access, name, descriptor));
                        return null;
                    }
                },
                ClassReader.SKIP_CODE);
    }

    private ClassFile(Class<?> type) {
        this.reader = null;
        try {
            for (java.lang.reflect.Method method : type.getDeclaredMethods()) {
                methods.add(
                        new DeclaredMethod(method.getModifiers(), method.getName(), Type.getMethodDescriptor(method)));
            }
            for (Constructor<?> constructor : type.getDeclaredConstructors()) {
                methods.add(new DeclaredMethod(
                        constructor.getModifiers(),
                        DeclaredMethod.CONSTRUCTOR,
                        Type.getConstructorDescriptor(constructor)));
            }
        } catch (LinkageError missingParameterType) {
            // It is shown without methods.
        }
    }

    static ClassFile of(Class<?> type, byte @Nullable [] bytes) {
        try {
            return bytes == null ? new ClassFile(type) : new ClassFile(Weaver.read(bytes));
        } catch (IllegalArgumentException | IndexOutOfBoundsException encrypted) {
            return new ClassFile(type);
        }
    }

    static ClassFile readOr(byte @Nullable [] bytes, ClassFile fallback) {
        try {
            return bytes == null ? fallback : new ClassFile(Weaver.read(bytes));
        } catch (IllegalArgumentException | IndexOutOfBoundsException encrypted) {
            return fallback;
        }
    }

    /** The method with its code and debugging tables, which are empty where there is no file. */
    MethodNode body(DeclaredMethod method) {
        MethodNode body = new MethodNode(method.access(), method.name(), method.descriptor(), null, null);
        if (reader != null) {
            reader.accept(
                    new ClassVisitor(Opcodes.ASM9) {
                        @Override
                        public @Nullable MethodVisitor visitMethod(
                                int access, String name, String descriptor, String signature, String[] thrown) {
                            return name.equals(body.name) && descriptor.equals(body.desc) ? body : null;
                        }
                    },
                    ClassReader.SKIP_FRAMES);
        }
        return body;
    }
}

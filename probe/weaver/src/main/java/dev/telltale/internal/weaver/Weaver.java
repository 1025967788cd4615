package dev.telltale.internal.weaver;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodNode;

/** Rewrites a class file. Methods that are not chosen are copied byte for byte. */
public final class Weaver {
    private static final int MAJOR_VERSION = 6;
    private static final int NEWEST_KNOWN = Opcodes.V25;

    /** Chooses what goes around each method that has a body. */
    public interface Selector {
        /** The advice for one method, innermost first; none leaves it alone. */
        List<? extends MethodAdvice> select(int access, String name, String descriptor);
    }

    private Weaver() {}

    /**
     * Returns the new class file, or null if no method was chosen.
     *
     * @throws WeaveException if the class cannot be read or a chosen method cannot be wrapped
     */
    public static byte @Nullable [] weave(byte[] classFile, Selector selector) {
        try {
            ClassReader reader = read(classFile);
            ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
            SelectingVisitor visitor = new SelectingVisitor(writer, reader, selector);
            reader.accept(visitor, ClassReader.EXPAND_FRAMES);
            return visitor.changed ? write(writer, classFile) : null;
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new WeaveException("its class file is damaged, or has a form that is too new", e);
        }
    }

    /** Reads a class file of any version. ASM refuses those newer than itself, though the format seldom changes. */
    public static ClassReader read(byte[] classFile) {
        int major = (classFile[MAJOR_VERSION] & 0xFF) << 8 | (classFile[MAJOR_VERSION + 1] & 0xFF);
        if (major <= NEWEST_KNOWN) {
            return new ClassReader(classFile);
        }
        byte[] known = Arrays.copyOf(classFile, classFile.length);
        known[MAJOR_VERSION] = 0;
        known[MAJOR_VERSION + 1] = (byte) NEWEST_KNOWN;
        return new ClassReader(known);
    }

    /** The writer's class file, with the version of the original that {@link #read} was given. */
    public static byte[] write(ClassWriter writer, byte[] original) {
        try {
            byte[] woven = writer.toByteArray();
            System.arraycopy(original, MAJOR_VERSION, woven, MAJOR_VERSION, 2);
            return woven;
        } catch (MethodTooLargeException e) {
            throw new WeaveException(e.getMethodName() + " would pass the JVM's limit of 64 KB for a method", e);
        } catch (ClassTooLargeException e) {
            throw new WeaveException("it would pass the JVM's limit of 65,535 constants", e);
        }
    }

    private static final class SelectingVisitor extends ClassVisitor {
        private final ClassReader reader;
        private final Selector selector;
        private boolean changed;

        SelectingVisitor(ClassWriter writer, ClassReader reader, Selector selector) {
            super(Opcodes.ASM9, writer);
            this.reader = reader;
            this.selector = selector;
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String name, String descriptor, @Nullable String signature, String @Nullable [] thrown) {
            MethodVisitor target = super.visitMethod(access, name, descriptor, signature, thrown);
            boolean hasBody = (access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) == 0;
            List<? extends MethodAdvice> chosen = hasBody ? selector.select(access, name, descriptor) : List.of();
            if (chosen.isEmpty()) {
                return target;
            }
            changed = true;
            return new MethodNode(Opcodes.ASM9, access, name, descriptor, signature, thrown) {
                @Override
                public void visitEnd() {
                    for (MethodAdvice advice : chosen) {
                        BodyWrapper.wrap(reader.getClassName(), reader.readUnsignedShort(MAJOR_VERSION), this, advice);
                    }
                    accept(target);
                }
            };
        }
    }
}

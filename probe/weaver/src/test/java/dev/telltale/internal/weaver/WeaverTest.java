package dev.telltale.internal.weaver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;

public class WeaverTest {
    public static final AtomicInteger ENTERED = new AtomicInteger();
    public static final AtomicInteger LEFT = new AtomicInteger();

    /** It branches and boxes, to use all that an advice may. */
    private static final MethodAdvice COUNTING = new MethodAdvice() {
        private final String self = Type.getInternalName(WeaverTest.class);

        @Override
        public void enter(AdviceWriter code) {
            Label joined = new Label();
            code.loadThis();
            code.visitJumpInsn(Opcodes.IFNULL, joined);
            code.visitInsn(Opcodes.NOP);
            code.visitLabel(joined);
            code.frame();
            code.loadArguments();
            code.invokeStatic(self, "entered", "([Ljava/lang/Object;)Ljava/lang/Object;");
        }

        @Override
        public void returned(AdviceWriter code) {
            code.copyResultUnderState();
            thrown(code);
        }

        @Override
        public void thrown(AdviceWriter code) {
            code.invokeStatic(self, "left", "(Ljava/lang/Object;Ljava/lang/Object;)V");
        }
    };

    public static Object entered(Object[] arguments) {
        ENTERED.incrementAndGet();
        return arguments;
    }

    public static void left(Object outcome, Object state) {
        LEFT.addAndGet(state instanceof Object[] ? 1 : 0);
    }

    /** Work for a woven copy of ASM, whose own class files are from before frames. */
    public static final class Copier implements Supplier<byte[]> {
        @Override
        public synchronized byte[] get() {
            ClassNode node = new ClassNode();
            try {
                new ClassReader(new byte[] {0, 0, 0, 0, 0, 0, 127, 127}).accept(node, 0);
            } catch (IllegalArgumentException expected) {
                new ClassReader(file("java.util.TreeMap")).accept(node, 0);
            }
            ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
            node.accept(writer);
            return writer.toByteArray();
        }
    }

    @Test
    void libraryWithEveryMethodWrappedTwiceGivesTheSameAnswer() throws Exception {
        Supplier<?> woven = new Weaving("org.objectweb.asm.", Copier.class.getName())
                .loadClass(Copier.class.getName())
                .asSubclass(Supplier.class)
                .getConstructor()
                .newInstance();

        assertThat(woven.get()).isEqualTo(new Copier().get());
        assertThat(ENTERED.get()).isGreaterThan(10_000).isEqualTo(LEFT.get());
    }

    @Test
    void classesWithFramesStillVerify() throws Exception {
        Weaving loader = new Weaving("org.assertj.");
        for (String name : List.of("api.Assertions", "internal.Iterables", "internal.Strings", "internal.Doubles")) {
            Class.forName("org.assertj.core." + name, true, loader);
        }
        assertThat(loader.woven).hasSizeGreaterThan(20);
    }

    @Test
    void versionNewerThanAsmKnowsIsKept() {
        byte[] future = file(Copier.class.getName());
        future[7] = 120;

        assertThat(Weaver.weave(future, (access, name, descriptor) -> List.of(COUNTING))[7])
                .isEqualTo((byte) 120);
    }

    @Test
    void classWithNothingChosenIsLeftAndADamagedOneRefused() {
        byte[] file = file(Copier.class.getName());

        assertThat(Weaver.weave(file, (access, name, descriptor) -> List.of())).isNull();
        assertThatThrownBy(() -> Weaver.weave(Arrays.copyOf(file, 200), (access, name, descriptor) -> List.of()))
                .isInstanceOf(WeaveException.class);
    }

    public static byte[] file(String name) {
        try (InputStream file = ClassLoader.getSystemResourceAsStream(name.replace('.', '/') + ".class")) {
            return file.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static final class Weaving extends ClassLoader {
        final List<String> woven = new ArrayList<>();
        private final List<String> prefixes;

        Weaving(String... prefixes) {
            super(WeaverTest.class.getClassLoader());
            this.prefixes = List.of(prefixes);
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (prefixes.stream().noneMatch(name::startsWith)) {
                return super.loadClass(name, resolve);
            } else if (findLoadedClass(name) != null) {
                return findLoadedClass(name);
            }
            woven.add(name);
            byte[] bytes = Objects.requireNonNullElse(
                    Weaver.weave(file(name), (access, method, descriptor) -> List.of(COUNTING, COUNTING)), file(name));
            return defineClass(name, bytes, 0, bytes.length);
        }
    }
}

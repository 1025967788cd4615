package dev.telltale.internal.weaver.annotation;

import dev.telltale.internal.weaver.Weaver;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Recognises the methods that Kotlin's compiler adds to a class. Unlike javac, it marks few of them as synthetic, and it
 * copies a function's annotations to every method that forwards to that function. In a Java class, nothing is recognised.
 */
final class KotlinMethods {
    private static final String DEFAULT_IMPLS = "$DefaultImpls";
    /** The kind, in Kotlin's metadata, of the class that {@code @JvmMultifileClass} makes. */
    private static final int MULTIFILE_FACADE = 4;

    private final ClassNode owner;
    private final ClassResources resources;
    private final @Nullable AnnotationNode metadata;

    KotlinMethods(ClassNode owner, ClassResources resources) {
        this.owner = owner;
        this.resources = resources;
        this.metadata = find(owner.visibleAnnotations, "kotlin/Metadata");
    }

    boolean isKotlin() {
        return metadata != null;
    }

    /** The class in whose source the methods were written: the interface, for its {@code DefaultImpls}. */
    String sourceClass() {
        return isDefaultImpls(owner.name)
                ? owner.name.substring(0, owner.name.length() - DEFAULT_IMPLS.length())
                : owner.name;
    }

    /** Whether this is an interface whose bodies are in a {@code DefaultImpls} class. */
    boolean hasDefaultImpls() {
        return isKotlin() && read(owner.name + DEFAULT_IMPLS).isPresent();
    }

    /** Whether the method is only another way into a function that is woven elsewhere. */
    boolean isSkipped(MethodNode method) {
        if (metadata == null) {
            return false;
        } else if ((method.access & Opcodes.ACC_ABSTRACT) != 0) {
            String withReceiver = "(L" + owner.name + ";" + method.desc.substring(1);
            return method(owner.name + DEFAULT_IMPLS, method.name, withReceiver).isPresent();
        }
        int kind = metadata.values == null ? -1 : metadata.values.indexOf("k");
        return (kind >= 0 && metadata.values.get(kind + 1).equals(MULTIFILE_FACADE))
                || (method.access & Opcodes.ACC_BRIDGE) != 0
                || isGeneratedOverload(method)
                || onlyCall(method).filter(call -> forwards(method, call)).isPresent();
    }

    /** Whether the method is a lambda, a local function or a constructor, which a class's annotations do not cover. */
    boolean isNotAMember(MethodNode method) {
        return isKotlin()
                && (method.name.equals("constructor-impl")
                        || ((method.access & Opcodes.ACC_PRIVATE) != 0 && method.name.contains("$")));
    }

    /** Whether the method is the static copy that {@code @JvmStatic} makes of a companion object's function. */
    boolean isStaticCopy(MethodNode method) {
        return isKotlin()
                && (method.access & Opcodes.ACC_STATIC) != 0
                && onlyCall(method)
                        .filter(call -> call.name.equals(method.name) && call.owner.startsWith(owner.name + "$"))
                        .flatMap(call -> method(call.owner, call.name, call.desc))
                        .filter(target -> find(target.visibleAnnotations, "kotlin/jvm/JvmStatic") != null)
                        .isPresent();
    }

    /** Whether the method has no body in the source: a member of a data class, a delegate, or a plain accessor. */
    boolean isGenerated(MethodNode method) {
        if (!isKotlin()) {
            return false;
        }
        boolean hasNoLines = MethodDebugInfo.firstLine(method) == 0
                && owner.sourceFile != null
                && SuspendFunction.separateBody(owner, method).isEmpty();
        return hasNoLines || isPlainAccessor(method) || isStaticCopy(method);
    }

    private boolean forwards(MethodNode method, MethodInsnNode call) {
        if (call.name.equals("access$" + method.name + "$jd")) {
            return true;
        } else if (find(owner.visibleAnnotations, "kotlin/jvm/JvmInline") != null
                && (method.access & Opcodes.ACC_STATIC) == 0) {
            // A value class has its functions in static methods.
            return call.owner.equals(owner.name);
        } else if (!call.name.equals(method.name)) {
            return false;
        } else if (call.getOpcode() == Opcodes.INVOKEINTERFACE) {
            // Delegation with "by" has no line of its own.
            return MethodDebugInfo.firstLine(method) == 0 && hasSameAnnotations(method, call);
        }
        return isDefaultImpls(call.owner) && hasSameAnnotations(method, call);
    }

    /** The function that has {@code @JvmOverloads} in the source is the one that a {@code $default} method calls. */
    private boolean isGeneratedOverload(MethodNode method) {
        String withDefaults = method.name + "$default";
        return find(method.invisibleAnnotations, "kotlin/jvm/JvmOverloads") != null
                && onlyCall(method)
                        .filter(call -> call.name.equals(withDefaults))
                        .isPresent()
                && owner.methods.stream()
                        .filter(other -> other.name.equals(withDefaults))
                        .flatMap(other -> calls(other).stream())
                        .noneMatch(call -> call.name.equals(method.name) && call.desc.equals(method.desc));
    }

    private static boolean isPlainAccessor(MethodNode method) {
        List<String> fields = new ArrayList<>();
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof FieldInsnNode field) {
                fields.add(field.name);
            }
        }
        return calls(method).isEmpty()
                && !fields.isEmpty()
                && fields.stream()
                        .allMatch(field -> Stream.of(
                                        "get" + field, "set" + field, field, field.replaceFirst("^is", "set"))
                                .anyMatch(method.name::equalsIgnoreCase))
                && method.name.matches("(get|set|is).+");
    }

    private boolean hasSameAnnotations(MethodNode method, MethodInsnNode call) {
        List<String> own = annotationTypes(method);
        return !own.isEmpty()
                && method(call.owner, call.name, call.desc)
                        .filter(target -> annotationTypes(target).containsAll(own))
                        .isPresent();
    }

    /** The one call of a method that does not branch. */
    private static Optional<MethodInsnNode> onlyCall(MethodNode method) {
        List<MethodInsnNode> calls = calls(method);
        boolean branches = Stream.of(method.instructions.toArray()).anyMatch(JumpInsnNode.class::isInstance);
        return calls.size() == 1 && !branches ? Optional.of(calls.get(0)) : Optional.empty();
    }

    /** Leaves out null checks and the boxing of value classes. */
    private static List<MethodInsnNode> calls(MethodNode method) {
        List<MethodInsnNode> calls = new ArrayList<>();
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof MethodInsnNode call
                    && !call.owner.endsWith("kotlin/jvm/internal/Intrinsics")
                    && !call.name.matches("(un)?box-impl")) {
                calls.add(call);
            }
        }
        return calls;
    }

    private boolean isDefaultImpls(String className) {
        return isKotlin() && className.endsWith(DEFAULT_IMPLS);
    }

    private Optional<MethodNode> method(String className, String name, String descriptor) {
        return read(className).stream()
                .flatMap(node -> node.methods.stream())
                .filter(method -> method.name.equals(name) && method.desc.equals(descriptor))
                .findFirst();
    }

    private Optional<ClassNode> read(String className) {
        return Optional.ofNullable(resources.read(className + ".class")).map(classFile -> {
            ClassNode node = new ClassNode();
            Weaver.read(classFile).accept(node, ClassReader.SKIP_CODE);
            return node;
        });
    }

    private static List<String> annotationTypes(MethodNode method) {
        return Stream.of(method.visibleAnnotations, method.invisibleAnnotations)
                .filter(Objects::nonNull)
                .flatMap(List::stream)
                .map(annotation -> annotation.desc)
                .filter(type ->
                        !type.startsWith("Lorg/jetbrains/annotations/") && !type.equals("Ljava/lang/Deprecated;"))
                .toList();
    }

    private static @Nullable AnnotationNode find(@Nullable List<AnnotationNode> annotations, String type) {
        return annotations == null
                ? null
                : annotations.stream()
                        .filter(annotation -> annotation.desc.endsWith(type + ";"))
                        .findFirst()
                        .orElse(null);
    }
}

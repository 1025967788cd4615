package dev.telltale.internal.agent.ready.spring;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.MethodNode;

/** Recognises a bean's methods whose spans would only be noise: binders, model attributes, lifecycle and accessors. */
final class BeanPlumbing {
    private static final String WEB = "Lorg/springframework/web/bind/annotation/";
    private static final Set<String> CALLBACK_ANNOTATIONS = Set.of(
            WEB + "InitBinder;",
            WEB + "ModelAttribute;",
            "Ljakarta/annotation/PostConstruct;",
            "Ljakarta/annotation/PreDestroy;",
            "Ljavax/annotation/PostConstruct;",
            "Ljavax/annotation/PreDestroy;");
    private static final List<String> LIFECYCLE_TYPES = List.of(
            "org.springframework.beans.factory.Aware",
            "org.springframework.beans.factory.InitializingBean",
            "org.springframework.beans.factory.DisposableBean",
            "org.springframework.beans.factory.SmartInitializingSingleton",
            "org.springframework.context.Lifecycle",
            "org.springframework.context.Phased",
            "org.springframework.core.Ordered");

    private BeanPlumbing() {}

    /** @param declarer the class or interface in which the programmer wrote the method */
    static boolean covers(JavaType declarer, DeclaredMethod method) {
        boolean callback = false;
        boolean annotated = false;
        for (JavaType type : declarer.lineage()) {
            DeclaredMethod declared = type.isJdk() ? null : type.overridden(method);
            if (declared == null) {
                continue;
            }
            callback |= isLifecycle(type);
            List<AnnotationNode> annotations = type.body(declared).visibleAnnotations;
            for (AnnotationNode annotation : annotations == null ? List.<AnnotationNode>of() : annotations) {
                if (annotation.desc.endsWith("Mapping;")) {
                    return false;
                }
                callback |= CALLBACK_ANNOTATIONS.contains(annotation.desc);
                annotated |= !annotation.desc.endsWith("/Autowired;") && !annotation.desc.endsWith("/Nullable;");
            }
        }
        DeclaredMethod written = declarer.overridden(method);
        // An annotation may make the proxy do real work, such as opening a transaction.
        return callback || (!annotated && written != null && isAccessor(declarer.body(written)));
    }

    private static boolean isLifecycle(JavaType type) {
        if (type.name().startsWith("org.springframework.") && !type.isApplication()) {
            for (String name : LIFECYCLE_TYPES) {
                if (type.is(name)) {
                    return isInterface(type);
                }
            }
        }
        return false;
    }

    private static boolean isInterface(JavaType type) {
        for (DeclaredMethod method : type.methods()) {
            if (method.isConstructor()) {
                return false;
            }
        }
        return true;
    }

    /** Judged by the code and not the name, because {@code getOrders} often runs a query. */
    private static boolean isAccessor(MethodNode body) {
        int fields = 0;
        for (AbstractInsnNode instruction : body.instructions) {
            int opcode = instruction.getOpcode();
            if (opcode >= Opcodes.GETSTATIC && opcode <= Opcodes.PUTFIELD) {
                fields++;
            } else if (opcode >= 0
                    && !(opcode >= Opcodes.ILOAD && opcode <= Opcodes.ALOAD)
                    && !(opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN)) {
                return false;
            }
        }
        // A synchronized accessor can wait.
        return fields == 1 && (body.access & Opcodes.ACC_SYNCHRONIZED) == 0;
    }
}

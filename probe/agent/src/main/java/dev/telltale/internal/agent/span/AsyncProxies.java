package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;

/**
 * Recognises the proxy of a method with Spring's {@code @Async}. It only hands the call to another thread, where the
 * method makes its own span, so a span of the proxy would count the call twice.
 */
public final class AsyncProxies {
    private static final String ASYNC = "org.springframework.scheduling.annotation.Async";

    private AsyncProxies() {}

    /** The class whose method runs on the other thread, or null if this is not the proxy of such a method. */
    public static @Nullable JavaType target(JavaType type, DeclaredMethod method) {
        if (!type.isGeneratedSubclass() || type.parents().isEmpty()) {
            return null;
        }
        JavaType bean = type.parents().get(0);
        for (JavaType ancestor : bean.lineage()) {
            if (!ancestor.isJdk() && declaresAsync(ancestor, method)) {
                return bean.declarer(method);
            }
        }
        return null;
    }

    private static boolean declaresAsync(JavaType type, DeclaredMethod method) {
        for (String annotation : type.annotations()) {
            if (meansAsync(type, annotation)) {
                return true;
            }
        }
        DeclaredMethod declared = type.overridden(method);
        List<AnnotationNode> annotations = declared == null ? null : type.body(declared).visibleAnnotations;
        for (AnnotationNode annotation : annotations == null ? List.<AnnotationNode>of() : annotations) {
            if (meansAsync(type, Type.getType(annotation.desc).getClassName())) {
                return true;
            }
        }
        return false;
    }

    private static boolean meansAsync(JavaType user, String annotation) {
        if (annotation.equals(ASYNC)) {
            return true;
        }
        JavaType composed = user.resolve(annotation);
        return composed != null && composed.annotations().contains(ASYNC);
    }
}

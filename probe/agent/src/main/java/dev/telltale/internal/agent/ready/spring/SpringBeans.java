package dev.telltale.internal.agent.ready.spring;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.span.AsyncProxies;
import dev.telltale.internal.agent.span.CaptureOptions;
import dev.telltale.internal.agent.span.MethodSite;
import dev.telltale.internal.agent.span.TracedMethod;
import dev.telltale.internal.agent.weave.WeaveRule;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * The application's controllers, services and repositories. A bean's proxy is woven too, so that the span takes in the
 * transaction's commit, which is when JPA sends most writes.
 */
public final class SpringBeans implements WeaveRule {
    public static final Integration INTEGRATION =
            new Integration("spring", "Spring beans", IntegrationKind.SPRING, setup -> setup.weave(new SpringBeans()));

    private static final Set<String> STEREOTYPES = Set.of(
            "org.springframework.stereotype.Controller",
            "org.springframework.web.bind.annotation.RestController",
            "org.springframework.stereotype.Service",
            "org.springframework.stereotype.Repository");
    private static final String DATA_REPOSITORY = "org.springframework.data.repository.Repository";
    private static final Set<String> OF_OBJECT =
            Set.of("toString()Ljava/lang/String;", "hashCode()I", "equals(Ljava/lang/Object;)Z");

    @Override
    public boolean reachesJdk(String className) {
        return false;
    }

    @Override
    public boolean concerns(JavaType type) {
        return bean(type) != null;
    }

    @Override
    public @Nullable EntryHook select(JavaType type, DeclaredMethod method) {
        boolean callable = method.isVirtual() && method.isWritten() && !method.has(Opcodes.ACC_PROTECTED);
        JavaType bean = callable && !OF_OBJECT.contains(method.key()) ? bean(type) : null;
        JavaType declarer = bean == null ? null : bean.declarer(method);
        if (declarer == null || BeanPlumbing.covers(declarer, method)) {
            return null;
        }
        // A method that is inherited from a plain class is not woven, so its proxy has to stand for it.
        JavaType asyncTarget = AsyncProxies.target(type, method);
        return asyncTarget != null && isStereotyped(asyncTarget)
                ? null
                : new MethodSite(TracedMethod.of(type, method, false), CaptureOptions.PLAIN);
    }

    /** The class or Spring Data interface that the programmer wrote. */
    private static @Nullable JavaType bean(JavaType type) {
        if (type.isJdkProxy() || type.isGeneratedSubclass()) {
            for (JavaType parent : type.parents()) {
                if (isOwnDataRepository(parent) || (type.isGeneratedSubclass() && isStereotyped(parent))) {
                    return parent;
                }
            }
            return null;
        }
        return isStereotyped(type) ? type : null;
    }

    /** One from a library of the application counts too. Only Spring Data's base interfaces do not. */
    private static boolean isOwnDataRepository(JavaType type) {
        return type.is(DATA_REPOSITORY)
                && (type.isApplication() || !type.name().startsWith("org.springframework.data."));
    }

    private static boolean isStereotyped(JavaType type) {
        return type.isApplication() && hasStereotype(type, new HashSet<>());
    }

    /** An annotation of the application's own may carry the stereotype. */
    private static boolean hasStereotype(JavaType type, Set<String> seen) {
        for (String annotation : type.annotations()) {
            if (STEREOTYPES.contains(annotation)) {
                return true;
            }
            JavaType meta = !annotation.startsWith("java.") && seen.add(annotation) ? type.resolve(annotation) : null;
            if (meta != null && hasStereotype(meta, seen)) {
                return true;
            }
        }
        return false;
    }
}

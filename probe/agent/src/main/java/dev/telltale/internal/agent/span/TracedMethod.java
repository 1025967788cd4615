package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import java.util.List;
import java.util.Objects;

/**
 * What a method's spans need to know of it. It holds no class, so the method can still be unloaded.
 *
 * @param span the prefix, which names the class that a programmer wrote and not a proxy of it
 * @param proxy whether it only passes the call on to a method of the same span
 * @param async whether it is declared to return a stage or a future
 */
public record TracedMethod(
        String span, String source, List<String> parameters, boolean isVoid, boolean proxy, boolean async) {
    /** With room for the longest suffix under the limit on event names. */
    private static final int MAX_PREFIX = 240;

    public static TracedMethod of(JavaType type, DeclaredMethod method, boolean withParameters) {
        JavaType owner = type;
        JavaType declarer = null;
        if (type.isGeneratedSubclass() || type.isJdkProxy()) {
            for (JavaType parent : type.parents()) {
                if (declarer == null && !parent.name().equals("java.lang.reflect.Proxy")) {
                    declarer = parent.declarer(method);
                    owner = declarer == null ? type : type.isJdkProxy() ? parent : declarer;
                }
            }
        }
        DeclaredMethod declared = declarer == null ? method : Objects.requireNonNull(declarer.overridden(method));
        return new TracedMethod(
                spanName(owner.name(), method),
                owner.name(),
                withParameters ? (declarer == null ? type : declarer).parameterNames(declared) : List.of(),
                method.descriptor().endsWith(")V"),
                declarer != null && type.isGeneratedSubclass(),
                isAsync(type, method));
    }

    /** Other languages put characters in names that an event's name may not have. */
    public static String spanName(String className, DeclaredMethod method) {
        StringBuilder name = new StringBuilder(className + "." + method.label());
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (c != '.' && c != '-' && (!Character.isJavaIdentifierPart(c) || Character.isIdentifierIgnorable(c))) {
                name.setCharAt(i, '_');
            }
        }
        return name.length() <= MAX_PREFIX ? name.toString() : "_" + name.substring(name.length() - MAX_PREFIX + 1);
    }

    private static boolean isAsync(JavaType type, DeclaredMethod method) {
        String returned = method.returnType();
        if (returned.startsWith("java.")) {
            return returned.startsWith("java.util.concurrent.")
                    && (returned.endsWith("Future") || returned.endsWith("CompletionStage"));
        }
        JavaType known = method.descriptor().endsWith(";") ? type.resolve(returned) : null;
        return known != null && known.is("java.util.concurrent.CompletionStage");
    }
}

package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.code.ParameterNameFinder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The facts about a method that its spans need. It refers to no class, so the class can still be unloaded.
 *
 * @param span the prefix, which names the class that a programmer wrote and not a proxy of it
 * @param parameters their names, without a suspend function's continuation; empty unless arguments are copied
 * @param namesKnown false if the names are only {@code arg0} and so on
 * @param proxy whether it only passes the call on to a method of the same span
 * @param async whether it is declared to return a stage or a future
 * @param publisher whether it is declared to return a publisher, and of which kind
 * @param continuationSlot the local variable of a Kotlin suspend function's continuation, or -1 for any other method
 */
public record TracedMethod(
        String span,
        String source,
        List<String> parameters,
        boolean namesKnown,
        boolean isVoid,
        boolean proxy,
        boolean async,
        PublisherResult publisher,
        int continuationSlot) {
    private static final String SUSPEND_DESCRIPTOR_END = "Lkotlin/coroutines/Continuation;)Ljava/lang/Object;";

    /** Leaves room for the longest suffix within the limit on event names. */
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
        JavaType source = declarer == null ? type : declarer;
        boolean suspends = isSuspendFunction(source, declared);
        List<@Nullable String> found = withParameters ? ParameterNameFinder.find(source, declared) : List.of();
        List<String> names = new ArrayList<>();
        boolean anyNamed = false;
        for (int i = 0; i < found.size() - (suspends ? 1 : 0); i++) {
            String name = found.get(i);
            anyNamed |= name != null;
            names.add(name != null ? name : "arg" + i);
        }
        return new TracedMethod(
                spanName(owner.name(), method),
                owner.name(),
                List.copyOf(names),
                anyNamed || names.isEmpty(),
                method.descriptor().endsWith(")V"),
                declarer != null && type.isGeneratedSubclass(),
                isAsync(type, method),
                PublisherResult.of(type, method),
                suspends ? method.lastParameterSlot() : -1);
    }

    boolean suspends() {
        return continuationSlot >= 0;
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

    /** A continuation that a programmer declared has a name of their choice. The compiler's starts with a {@code $}. */
    private static boolean isSuspendFunction(JavaType type, DeclaredMethod method) {
        if (!method.descriptor().endsWith(SUSPEND_DESCRIPTOR_END)) {
            return false;
        }
        List<@Nullable String> names = ParameterNameFinder.find(type, method);
        String last = names.get(names.size() - 1);
        return last == null || last.startsWith("$");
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

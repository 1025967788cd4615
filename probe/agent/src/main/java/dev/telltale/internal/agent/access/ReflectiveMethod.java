package dev.telltale.internal.agent.access;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An instance method of a library that the agent's class loader cannot see. It may be the class's own or inherited, and
 * need not be public. A missing method is an error, which switches the integration off as an unknown version.
 */
public final class ReflectiveMethod {
    private final String name;
    private final int parameterCount;
    private final @Nullable List<String> parameterTypes;

    /** The values are JDK types, so the program's classes do not keep the agent's class loader alive. */
    private final ClassValue<Optional<Method>> methods = new ClassValue<>() {
        @Override
        protected Optional<Method> computeValue(Class<?> type) {
            return search(type);
        }
    };

    /** For a method that has no overload with the same number of parameters. */
    public ReflectiveMethod(String name, int parameterCount) {
        this.name = name;
        this.parameterCount = parameterCount;
        this.parameterTypes = null;
    }

    /** For one of several overloads. The types are names such as {@code java.lang.String} or {@code int}. */
    public ReflectiveMethod(String name, List<String> parameterTypes) {
        this.name = name;
        this.parameterCount = parameterTypes.size();
        this.parameterTypes = parameterTypes;
    }

    /** Returns null only if the method did. */
    public @Nullable Object call(@Nullable Object target, @Nullable Object... arguments)
            throws ReflectiveOperationException {
        return of(target).invoke(target, arguments);
    }

    /** For a method that only some versions or subtypes have. */
    public boolean existsOn(@Nullable Object target) {
        return target != null && methods.get(target.getClass()).isPresent();
    }

    public Method of(@Nullable Object target) throws NoSuchMethodException {
        if (target == null) {
            throw new NoSuchMethodException("there is no object to call " + name + " on");
        }
        Optional<Method> method = methods.get(target.getClass());
        if (method.isEmpty()) {
            throw new NoSuchMethodException(target.getClass().getName() + " has no single method " + name + " with "
                    + (parameterTypes == null ? parameterCount + " parameters" : "the parameters " + parameterTypes));
        }
        return method.get();
    }

    /** A class is often private to its module, and the method can then be called only through a supertype. */
    private Optional<Method> search(Class<?> type) {
        List<Class<?>> supertypes = new ArrayList<>(List.of(type));
        for (int i = 0; i < supertypes.size(); i++) {
            Class<?> candidate = supertypes.get(i);
            if (candidate.getSuperclass() != null) {
                supertypes.add(candidate.getSuperclass());
            }
            supertypes.addAll(List.of(candidate.getInterfaces()));
            List<Method> found = declaredBy(candidate);
            if (found.size() > 1) {
                return Optional.empty();
            } else if (found.size() == 1 && found.get(0).trySetAccessible()) {
                return Optional.of(found.get(0));
            }
        }
        return Optional.empty();
    }

    private List<Method> declaredBy(Class<?> type) {
        try {
            return Arrays.stream(type.getDeclaredMethods())
                    .filter(this::matches)
                    .toList();
        } catch (LinkageError anotherMethodNamesAMissingClass) {
            return List.of();
        }
    }

    private boolean matches(Method method) {
        return method.getName().equals(name)
                && method.getParameterCount() == parameterCount
                && !method.isBridge()
                && !Modifier.isStatic(method.getModifiers())
                && (parameterTypes == null
                        || parameterTypes.equals(Arrays.stream(method.getParameterTypes())
                                .map(Class::getTypeName)
                                .toList()));
    }
}

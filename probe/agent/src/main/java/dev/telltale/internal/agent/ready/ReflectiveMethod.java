package dev.telltale.internal.agent.ready;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One method of an interface that the agent's class loader cannot see, such as a servlet's. */
final class ReflectiveMethod extends ClassValue<Optional<Method>> {
    private final String name;
    private final int parameters;

    ReflectiveMethod(String name, int parameters) {
        this.name = name;
        this.parameters = parameters;
    }

    /** Null if the object has no such method. */
    @Nullable
    Object call(@Nullable Object target, @Nullable Object... arguments) throws ReflectiveOperationException {
        Method method = target == null ? null : get(target.getClass()).orElse(null);
        return method == null ? null : method.invoke(target, arguments);
    }

    /** The class itself is often private to its module, and its interfaces are not. */
    @Override
    protected Optional<Method> computeValue(Class<?> type) {
        List<Class<?>> supertypes = new ArrayList<>(List.of(type));
        for (int i = 0; i < supertypes.size(); i++) {
            Class<?> candidate = supertypes.get(i);
            supertypes.addAll(List.of(candidate.getInterfaces()));
            if (candidate.getSuperclass() != null) {
                supertypes.add(candidate.getSuperclass());
            }
            if (candidate.isInterface() && Modifier.isPublic(candidate.getModifiers())) {
                for (Method method : candidate.getMethods()) {
                    if (method.getName().equals(name) && method.getParameterCount() == parameters) {
                        return Optional.of(method);
                    }
                }
            }
        }
        return Optional.empty();
    }
}

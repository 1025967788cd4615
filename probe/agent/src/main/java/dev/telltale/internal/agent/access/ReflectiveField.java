package dev.telltale.internal.agent.access;

import java.lang.reflect.Field;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A field of a library's class or of its superclasses. A missing field is an error, as in {@link ReflectiveMethod}. */
public final class ReflectiveField {
    private final String name;
    private final ClassValue<Optional<Field>> fields = new ClassValue<>() {
        @Override
        protected Optional<Field> computeValue(Class<?> type) {
            return search(type);
        }
    };

    public ReflectiveField(String name) {
        this.name = name;
    }

    /** Returns null only if the field holds null. */
    public @Nullable Object get(@Nullable Object target) throws ReflectiveOperationException {
        if (target == null) {
            throw new NoSuchFieldException("there is no object to read " + name + " from");
        }
        Optional<Field> field = fields.get(target.getClass());
        if (field.isEmpty()) {
            throw new NoSuchFieldException(target.getClass().getName() + " has no readable field " + name);
        }
        return field.get().get(target);
    }

    /** For a field that only some versions or subtypes have. */
    public boolean existsOn(@Nullable Object target) {
        return target != null && fields.get(target.getClass()).isPresent();
    }

    private Optional<Field> search(Class<?> type) {
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            try {
                Field field = owner.getDeclaredField(name);
                if (field.trySetAccessible()) {
                    return Optional.of(field);
                }
            } catch (NoSuchFieldException notHere) {
                // A superclass may have it.
            }
        }
        return Optional.empty();
    }
}

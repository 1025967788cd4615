package dev.telltale.internal.agent.ready.async;

import dev.telltale.internal.agent.ready.integration.UnknownVersionException;
import java.lang.reflect.Field;

/** Finds private fields in {@code java.util.concurrent}, which the agent has opened to itself. */
final class JdkFields {
    private JdkFields() {}

    static Field find(Class<?> type, String name) {
        try {
            Field field = type.getDeclaredField(name);
            field.setAccessible(true);
            return field;
        } catch (NoSuchFieldException missing) {
            throw new UnknownVersionException(type.getName() + " has no field " + name);
        }
    }

    static Field find(String className, String name) {
        try {
            return find(Class.forName(className), name);
        } catch (ClassNotFoundException missing) {
            throw new UnknownVersionException("there is no class " + className);
        }
    }
}

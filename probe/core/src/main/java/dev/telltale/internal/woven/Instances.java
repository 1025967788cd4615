package dev.telltale.internal.woven;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Creates instances of the classes that annotations name. */
public final class Instances {
    private Instances() {}

    /**
     * Calls the no-argument constructor, private or not.
     *
     * @param user the woven class's own look-up, which has access inside a module that is closed to the probe
     * @throws IllegalStateException if there is no such constructor, or it throws
     */
    public static Object create(Class<?> type, MethodHandles.Lookup user) {
        try {
            return access(type, user)
                    .findConstructor(type, MethodType.methodType(void.class))
                    .invoke();
        } catch (NoSuchMethodException | IllegalAccessException e) {
            throw new IllegalStateException(
                    type.getName() + " cannot be made. Give it a constructor that takes nothing, and make it static.",
                    e);
        } catch (Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException("The constructor of " + type.getName() + " threw.", e);
        }
    }

    private static MethodHandles.Lookup access(Class<?> type, MethodHandles.Lookup user) {
        try {
            return MethodHandles.privateLookupIn(type, user);
        } catch (IllegalAccessException closedModule) {
            return user;
        }
    }
}

package dev.telltale.internal.decorator;

import dev.telltale.Advice;
import dev.telltale.Decorator;
import dev.telltale.internal.woven.Instances;
import dev.telltale.internal.woven.LibraryStartup;
import java.lang.annotation.Annotation;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One decorator on one method. Class files that users have built name {@link #link}, so it may not change. */
public final class Decoration<A extends Annotation> {
    private static final MethodType SPREAD = MethodType.methodType(Object.class, Object.class, Object[].class);

    final A annotation;
    final Method method;
    final List<String> parameterNames;
    /** The method's types, boxed. */
    final MethodType boxed;

    private final MethodHandles.Lookup user;
    private final Class<A> decorator;
    private final MethodHandle inner;
    private volatile @Nullable Advice<A> advice;

    private Decoration(
            MethodHandles.Lookup user,
            Class<A> decorator,
            int repeat,
            Method method,
            List<String> parameterNames,
            MethodHandle inner) {
        A[] own = method.getDeclaredAnnotationsByType(decorator);
        this.annotation = (own.length > 0 ? own : user.lookupClass().getDeclaredAnnotationsByType(decorator))[repeat];
        this.user = user;
        this.decorator = decorator;
        this.method = method;
        this.parameterNames = parameterNames;
        this.inner = inner;
        this.boxed = MethodType.methodType(method.getReturnType(), method.getParameterTypes())
                .wrap();
    }

    /**
     * Links the one instruction of a decorated method.
     *
     * @param type the target, which is null in a static method, and then the parameters
     * @param inner the next decorator or the body
     * @param repeat which annotation of a repeated one this is
     */
    public static CallSite link(
            MethodHandles.Lookup user,
            String methodName,
            MethodType type,
            MethodHandle inner,
            Class<? extends Annotation> decorator,
            int repeat,
            String... parameterNames)
            throws ReflectiveOperationException {
        LibraryStartup.ensureStarted();
        Class<?>[] parameters = type.dropParameterTypes(0, 1).parameterArray();
        Method method = user.lookupClass().getDeclaredMethod(methodName, parameters);
        MethodHandle withTarget =
                Modifier.isStatic(method.getModifiers()) ? MethodHandles.dropArguments(inner, 0, Object.class) : inner;
        MethodHandle spread =
                withTarget.asSpreader(Object[].class, parameters.length).asType(SPREAD);
        Decoration<?> decoration = new Decoration<>(user, decorator, repeat, method, List.of(parameterNames), spread);
        return new ConstantCallSite(MethodHandles.lookup()
                .bind(decoration, "call", SPREAD)
                .asCollector(Object[].class, parameters.length)
                .asType(type));
    }

    @Nullable
    Object call(@Nullable Object target, @Nullable Object[] arguments) throws Throwable {
        Advice<A> replacement = AdviceReplacements.of(decorator);
        Object result =
                (replacement != null ? replacement : advice()).around(new AdviceInvocation<>(this, target, arguments));
        Class<?> returns = method.getReturnType();
        if (returns != void.class && !fits(result, returns, boxed.returnType())) {
            throw new ClassCastException("The advice of @" + decorator.getSimpleName() + " returned " + kind(result)
                    + ", but " + name() + " returns " + returns.getTypeName() + ".");
        }
        return result;
    }

    @Nullable
    Object proceed(@Nullable Object target, @Nullable Object[] arguments) throws Throwable {
        return (Object) inner.invokeExact(target, arguments);
    }

    Object create(Class<?> type) {
        return Instances.create(type, user);
    }

    String name() {
        return method.getDeclaringClass().getName() + "." + method.getName();
    }

    /** @throws IllegalArgumentException if the method could not be called with these */
    void checkArguments(@Nullable Object[] arguments) {
        Class<?>[] types = method.getParameterTypes();
        if (arguments.length != types.length) {
            throw new IllegalArgumentException(name() + " takes " + types.length + " arguments " + parameterNames
                    + ", but was given " + arguments.length + ".");
        }
        for (int i = 0; i < types.length; i++) {
            if (!fits(arguments[i], types[i], boxed.parameterType(i))) {
                throw new IllegalArgumentException("The parameter " + parameterNames.get(i) + " of " + name() + " is "
                        + types[i].getTypeName() + ", but was given " + kind(arguments[i]) + ".");
            }
        }
    }

    private Advice<A> advice() {
        Advice<A> known = advice;
        return known != null ? known : createAdvice();
    }

    /** No lock is held over the application's constructor, so racing threads may each make one; all use the first. */
    @SuppressWarnings("unchecked")
    private Advice<A> createAdvice() {
        Advice<A> made =
                (Advice<A>) create(decorator.getAnnotation(Decorator.class).value());
        synchronized (this) {
            Advice<A> first = advice;
            if (first != null) {
                return first;
            }
            advice = made;
            return made;
        }
    }

    private static boolean fits(@Nullable Object value, Class<?> type, Class<?> boxedType) {
        return value == null ? !type.isPrimitive() : boxedType.isInstance(value);
    }

    private static String kind(@Nullable Object value) {
        return value == null ? "null" : value.getClass().getTypeName();
    }
}

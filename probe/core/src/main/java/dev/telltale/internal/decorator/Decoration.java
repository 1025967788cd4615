package dev.telltale.internal.decorator;

import dev.telltale.Advice;
import dev.telltale.Decorator;
import dev.telltale.internal.woven.Instances;
import dev.telltale.internal.woven.KotlinContinuations;
import dev.telltale.internal.woven.LibraryStartup;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One decorator on one method. Users' woven classes call its public methods, so those may not change. */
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
    /** Null unless the method is a Kotlin suspend function. */
    private final @Nullable KotlinContinuations continuations;

    private volatile @Nullable Advice<A> advice;

    private Decoration(
            MethodHandles.Lookup user,
            Class<A> decorator,
            int repeat,
            Method method,
            List<String> parameterNames,
            MethodHandle inner,
            @Nullable KotlinContinuations continuations) {
        A[] own = method.getDeclaredAnnotationsByType(decorator);
        this.annotation = (own.length > 0 ? own : user.lookupClass().getDeclaredAnnotationsByType(decorator))[repeat];
        this.user = user;
        this.decorator = decorator;
        this.method = method;
        this.parameterNames = parameterNames;
        this.inner = inner;
        this.continuations = continuations;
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
        return of(user, methodName, type, inner, decorator, repeat, parameterNames, null)
                .callSite("call", type);
    }

    /** As {@link #link}, for a Kotlin suspend function. The last parameter is the continuation, and has no name. */
    public static CallSite linkSuspend(
            MethodHandles.Lookup user,
            String methodName,
            MethodType type,
            MethodHandle inner,
            Class<? extends Annotation> decorator,
            int repeat,
            String... parameterNames)
            throws ReflectiveOperationException, IOException {
        KotlinContinuations continuations = new KotlinContinuations(user, type.lastParameterType());
        return of(user, methodName, type, inner, decorator, repeat, parameterNames, continuations)
                .callSite("callSuspend", type);
    }

    /**
     * Links the instruction that gives a {@code @Memoize} method its site. The call site takes no arguments: the JIT
     * compiler would inline their adapters, and so triple the stack frame of a recursive method.
     *
     * @param type as in {@link #link}
     */
    public static CallSite linkMemoize(
            MethodHandles.Lookup user,
            String methodName,
            MethodType siteType,
            MethodType type,
            MethodHandle inner,
            Class<? extends Annotation> decorator,
            int repeat,
            String... parameterNames)
            throws ReflectiveOperationException {
        Decoration<?> site = of(user, methodName, type, inner, decorator, repeat, parameterNames, null);
        return new ConstantCallSite(MethodHandles.constant(siteType.returnType(), site));
    }

    /**
     * Returns the method's result or a {@link #isMiss miss}. After a miss, the method runs its body and calls {@link
     * #computed} or {@link #failed}.
     */
    public static @Nullable Object lookUp(Object site, @Nullable Object target, @Nullable Object[] arguments)
            throws Throwable {
        Decoration<?> decoration = (Decoration<?>) site;
        if (decoration.currentAdvice() instanceof MemoizeAdvice memoize) {
            Object found = memoize.lookUp(new AdviceInvocation<>(decoration, target, arguments, null));
            return isMiss(found) ? found : decoration.checkResult(found);
        }
        return decoration.call(target, arguments);
    }

    public static boolean isMiss(@Nullable Object resultOrMiss) {
        return resultOrMiss instanceof MemoCache.Miss;
    }

    /** Returns what the method must return. */
    public static @Nullable Object computed(@Nullable Object result, Object miss) {
        return ((MemoCache.Miss) miss).complete(result);
    }

    public static void failed(Object miss) {
        ((MemoCache.Miss) miss).abandon();
    }

    private static Decoration<?> of(
            MethodHandles.Lookup user,
            String methodName,
            MethodType type,
            MethodHandle inner,
            Class<? extends Annotation> decorator,
            int repeat,
            String[] parameterNames,
            @Nullable KotlinContinuations continuations)
            throws NoSuchMethodException {
        LibraryStartup.ensureStarted();
        Class<?>[] parameters = type.dropParameterTypes(0, 1).parameterArray();
        Method method = user.lookupClass().getDeclaredMethod(methodName, parameters);
        MethodHandle withTarget =
                Modifier.isStatic(method.getModifiers()) ? MethodHandles.dropArguments(inner, 0, Object.class) : inner;
        MethodHandle spread =
                withTarget.asSpreader(Object[].class, parameters.length).asType(SPREAD);
        return new Decoration<>(user, decorator, repeat, method, List.of(parameterNames), spread, continuations);
    }

    private CallSite callSite(String entryPoint, MethodType type) throws ReflectiveOperationException {
        return new ConstantCallSite(MethodHandles.lookup()
                .bind(this, entryPoint, SPREAD)
                .asCollector(Object[].class, type.parameterCount() - 1)
                .asType(type));
    }

    @Nullable
    Object call(@Nullable Object target, @Nullable Object[] arguments) throws Throwable {
        return checkResult(currentAdvice().around(new AdviceInvocation<>(this, target, arguments, null)));
    }

    @Nullable
    Object callSuspend(@Nullable Object target, @Nullable Object[] arguments) throws Throwable {
        int last = arguments.length - 1;
        SuspendGate gate =
                new SuspendGate(this, Objects.requireNonNull(continuations), Objects.requireNonNull(arguments[last]));
        Object result =
                currentAdvice().around(new AdviceInvocation<>(this, target, Arrays.copyOf(arguments, last), gate));
        gate.adviceReturned(result);
        return result;
    }

    private @Nullable Object checkResult(@Nullable Object result) {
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
        Class<?>[] types = Arrays.copyOf(method.getParameterTypes(), parameterNames.size());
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

    private Advice<A> currentAdvice() {
        Advice<A> replacement = AdviceReplacements.of(decorator);
        if (replacement != null) {
            return replacement;
        }
        Advice<A> known = advice;
        return known != null ? known : createAdvice();
    }

    /** No lock is held over the application's constructor, so racing threads may each create one. All use the first. */
    @SuppressWarnings("unchecked")
    private Advice<A> createAdvice() {
        Advice<A> created =
                (Advice<A>) create(decorator.getAnnotation(Decorator.class).value());
        synchronized (this) {
            Advice<A> first = advice;
            if (first != null) {
                return first;
            }
            advice = created;
            return created;
        }
    }

    private static boolean fits(@Nullable Object value, Class<?> type, Class<?> boxedType) {
        return value == null ? !type.isPrimitive() : boxedType.isInstance(value);
    }

    private static String kind(@Nullable Object value) {
        return value == null ? "null" : value.getClass().getTypeName();
    }
}

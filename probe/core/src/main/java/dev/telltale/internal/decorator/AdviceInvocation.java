package dev.telltale.internal.decorator;

import dev.telltale.Advice;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call as advice sees it. */
final class AdviceInvocation<A extends Annotation> implements Advice.Call<A> {
    final Decoration<A> decoration;
    /** Null unless the method is a Kotlin suspend function. */
    final @Nullable SuspendGate gate;

    private final @Nullable Object target;
    private final @Nullable Object[] arguments;

    AdviceInvocation(
            Decoration<A> decoration,
            @Nullable Object target,
            @Nullable Object[] arguments,
            @Nullable SuspendGate gate) {
        this.gate = gate;
        this.decoration = decoration;
        this.target = target;
        this.arguments = arguments;
    }

    @Override
    public A annotation() {
        return decoration.annotation;
    }

    @Override
    public Method method() {
        return decoration.method;
    }

    @Override
    public @Nullable Object target() {
        return target;
    }

    @Override
    public List<String> parameterNames() {
        return decoration.parameterNames;
    }

    @Override
    public List<@Nullable Object> arguments() {
        return Collections.unmodifiableList(Arrays.asList(arguments));
    }

    @Override
    public @Nullable Object argument(String parameterName) {
        int index = parameterNames().indexOf(parameterName);
        if (index < 0) {
            throw new IllegalArgumentException(decoration.name() + " has no parameter \"" + parameterName
                    + "\". It has " + parameterNames() + ".");
        }
        return arguments[index];
    }

    @Override
    public @Nullable Object proceed() throws Throwable {
        return gate != null ? gate.proceed(target, arguments) : decoration.proceed(target, arguments);
    }

    @Override
    public @Nullable Object proceedWith(@Nullable Object... others) throws Throwable {
        decoration.checkArguments(others);
        return gate != null ? gate.proceed(target, others) : decoration.proceed(target, others);
    }
}

package dev.telltale.internal.decorator;

import dev.telltale.Advice;
import dev.telltale.Decorator;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The advice that tests have put in place of a decorator's own. */
public final class AdviceReplacements implements Advice.Replacement {
    /** Newest first. */
    private static final List<AdviceReplacements> OPEN = new CopyOnWriteArrayList<>();

    private final Class<?> decorator;
    private final Advice<?> advice;

    private AdviceReplacements(Class<?> decorator, Advice<?> advice) {
        this.decorator = decorator;
        this.advice = Objects.requireNonNull(advice);
    }

    public static <A extends Annotation> Advice.Replacement add(Class<A> decorator, Advice<A> advice) {
        if (!decorator.isAnnotationPresent(Decorator.class)) {
            throw new IllegalArgumentException(
                    "@" + decorator.getName() + " is not a decorator. Name an annotation that has @Decorator.");
        }
        AdviceReplacements replacement = new AdviceReplacements(decorator, advice);
        OPEN.add(0, replacement);
        return replacement;
    }

    @SuppressWarnings("unchecked")
    static <A extends Annotation> @Nullable Advice<A> of(Class<A> decorator) {
        if (!OPEN.isEmpty()) {
            for (AdviceReplacements replacement : OPEN) {
                if (replacement.decorator == decorator) {
                    return (Advice<A>) replacement.advice;
                }
            }
        }
        return null;
    }

    @Override
    public void close() {
        OPEN.remove(this);
    }
}

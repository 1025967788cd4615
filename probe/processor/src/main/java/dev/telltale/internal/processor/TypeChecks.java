package dev.telltale.internal.processor;

import dev.telltale.internal.processor.Compilation.AnnotationUse;
import dev.telltale.internal.weaver.annotation.DecoratorRules;
import dev.telltale.internal.weaver.annotation.TracedOptions;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** The checks that need the compiler's knowledge of types. */
record TypeChecks(Compilation compilation) {
    /** Each class that these elements name must be one that the probe can instantiate. */
    void instantiable(AnnotationUse use, List<String> keys) {
        for (String key : keys) {
            for (DeclaredType named : use.values(key, DeclaredType.class)) {
                TypeElement type = (TypeElement) named.asElement();
                boolean inner = type.getNestingKind() != NestingKind.TOP_LEVEL
                        && !type.getModifiers().contains(Modifier.STATIC);
                boolean bare = ElementFilter.constructorsIn(type.getEnclosedElements()).stream()
                        .anyMatch(constructor -> constructor.getParameters().isEmpty());
                if (inner || !bare || type.getModifiers().contains(Modifier.ABSTRACT)) {
                    compilation.error(
                            use,
                            type.getSimpleName() + " cannot be made. It must be a top-level or static class, not"
                                    + " abstract, with a constructor that takes nothing.");
                }
            }
        }
    }

    /** The first function of {@code mapResult}, and each of {@code when}, must take what the method gives. */
    void takeResult(AnnotationUse traced, TypeMirror result) {
        traced.values("mapResult", DeclaredType.class).stream()
                .limit(1)
                .forEach(function -> takes(traced, function, "java.util.function.Function", result));
        traced.values("when", DeclaredType.class)
                .forEach(test -> takes(traced, test, "java.util.function.Predicate", result));
    }

    void sameThrottle(AnnotationUse traced, TracedOptions options) {
        String group = options.text("throttle", "");
        String here = options.keep() + " in " + options.throttleMillis() + " ms";
        String first = group.isEmpty() ? null : compilation.throttles.putIfAbsent(group, here);
        if (first != null && !first.equals(here)) {
            compilation.error(
                    traced,
                    "The throttle group \"" + group + "\" keeps " + first + " elsewhere, and " + here
                            + " here. Make them agree, or name another group.");
        }
    }

    /** Checks the definition of a decorator. */
    void decorator(TypeElement annotation, AnnotationUse decoratorUse) {
        String name = compilation.binaryName(annotation.asType());
        Retention retention = annotation.getAnnotation(Retention.class);
        if (retention == null || retention.value() != RetentionPolicy.RUNTIME) {
            compilation.error(decoratorUse, DecoratorRules.notRetained(name));
        }
        instantiable(decoratorUse, List.of("value"));
        for (DeclaredType advice : decoratorUse.values("value", DeclaredType.class)) {
            compilation
                    .argumentTo(advice, "dev.telltale.Advice")
                    .filter(advised -> !isRelated(advised, annotation.asType()))
                    .ifPresent(advised -> compilation.error(
                            decoratorUse,
                            advice.asElement().getSimpleName() + " is advice for another annotation. Make it an Advice<"
                                    + annotation.getSimpleName() + ">."));
        }
    }

    boolean isNumber(TypeMirror type) {
        Element number = compilation.elements.getTypeElement(Number.class.getName());
        return compilation.types.isSubtype(boxed(type), number.asType());
    }

    private void takes(AnnotationUse traced, DeclaredType function, String supertype, TypeMirror result) {
        compilation
                .argumentTo(function, supertype)
                .filter(input -> result.getKind() != TypeKind.VOID && !isRelated(input, boxed(result)))
                .ifPresent(input -> compilation.error(
                        traced,
                        function.asElement().getSimpleName() + " takes " + Compilation.shortName(input)
                                + ", but the result is " + Compilation.shortName(result) + "."));
    }

    private boolean isRelated(TypeMirror one, TypeMirror other) {
        TypeMirror first = compilation.types.erasure(one);
        TypeMirror second = compilation.types.erasure(other);
        return compilation.types.isSubtype(first, second) || compilation.types.isSubtype(second, first);
    }

    private TypeMirror boxed(TypeMirror type) {
        return type.getKind().isPrimitive()
                ? compilation.types.boxedClass((PrimitiveType) type).asType()
                : type;
    }
}

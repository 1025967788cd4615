package dev.telltale.internal.processor;

import dev.telltale.internal.weaver.annotation.AnnotationValues;
import dev.telltale.internal.weaver.annotation.TracedOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.annotation.processing.Messager;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;

/** Reads the compiler's model, and converts it to the weaver's types. */
final class Compilation {
    final javax.lang.model.util.Elements elements;
    final Types types;
    /** How each throttle group was first declared. */
    final Map<String, String> throttles = new HashMap<>();

    private final Messager messager;
    private final Set<List<Object>> reported = new HashSet<>();

    /** An annotation and what it is on. */
    record AnnotationUse(Element element, AnnotationMirror annotation) {
        TypeElement type() {
            return (TypeElement) annotation.getAnnotationType().asElement();
        }

        /** The values that the source gives one element, whether it is an array or not. */
        <T> List<T> values(String key, Class<T> sort) {
            List<Object> all = new ArrayList<>();
            annotation.getElementValues().forEach((name, value) -> {
                if (name.getSimpleName().contentEquals(key)) {
                    List<?> many = value.getValue() instanceof List<?> list ? list : List.of(value);
                    many.forEach(one -> all.add(((AnnotationValue) one).getValue()));
                }
            });
            return all.stream().filter(sort::isInstance).map(sort::cast).toList();
        }

        List<AnnotationUse> nested(String key) {
            return values(key, AnnotationMirror.class).stream()
                    .map(inner -> new AnnotationUse(element, inner))
                    .toList();
        }
    }

    Compilation(ProcessingEnvironment environment) {
        elements = environment.getElementUtils();
        types = environment.getTypeUtils();
        messager = environment.getMessager();
    }

    /** Reports once, though a class's annotation is checked for each of its methods. */
    void error(AnnotationUse at, String message) {
        if (reported.add(List.of(at, message))) {
            messager.printMessage(Diagnostic.Kind.ERROR, message, at.element(), at.annotation());
        }
    }

    /** An element's annotations, with repeated ones taken out of their container. */
    List<AnnotationUse> annotations(Element element) {
        List<AnnotationUse> all = new ArrayList<>();
        for (AnnotationMirror annotation : element.getAnnotationMirrors()) {
            AnnotationUse use = new AnnotationUse(element, annotation);
            all.add(use);
            all.addAll(use.nested("value"));
        }
        return all;
    }

    Optional<AnnotationUse> find(Element element, String annotation) {
        return annotations(element).stream()
                .filter(use -> name(use).equals(annotation))
                .findFirst();
    }

    String name(AnnotationUse use) {
        return elements.getBinaryName(use.type()).toString();
    }

    AnnotationValues elementsOf(AnnotationUse use) {
        Map<String, Object> values = new HashMap<>();
        use.annotation()
                .getElementValues()
                .forEach((name, value) -> values.put(name.getSimpleName().toString(), plain(value)));
        return new AnnotationValues(values);
    }

    /** The {@code Traced.Defaults} of the nearest package, which may be on the class path and not in this compilation. */
    AnnotationValues defaultsFor(TypeElement type) {
        String name = elements.getPackageOf(type).getQualifiedName().toString();
        for (; !name.isEmpty(); name = name.substring(0, Math.max(0, name.lastIndexOf('.')))) {
            for (PackageElement outer : elements.getAllPackageElements(name)) {
                Optional<AnnotationUse> defaults = find(outer, TracedOptions.DEFAULTS);
                if (defaults.isPresent()) {
                    return elementsOf(defaults.get());
                }
            }
        }
        return AnnotationValues.NONE;
    }

    /** The erased type as a class file names it, such as {@code java.util.Map$Entry[]}. */
    String binaryName(TypeMirror type) {
        TypeMirror erased = types.erasure(type);
        if (erased instanceof ArrayType array) {
            return binaryName(array.getComponentType()) + "[]";
        }
        return erased instanceof DeclaredType declared
                ? elements.getBinaryName((TypeElement) declared.asElement()).toString()
                : erased.getKind().name().toLowerCase(Locale.ROOT);
    }

    /** The type as people write it: no packages and no annotations. */
    static String shortName(TypeMirror type) {
        return type.toString().replaceAll("@[\\w.]+(\\([^)]*\\))? ?", "").replaceAll("\\b(\\p{Ll}\\w*\\.)+(?=\\w)", "");
    }

    /** The first type argument that a type gives to one of its supertypes. */
    Optional<TypeMirror> argumentTo(TypeMirror type, String supertype) {
        if (!(type instanceof DeclaredType declared)) {
            return Optional.empty();
        } else if (binaryName(type).equals(supertype)) {
            return declared.getTypeArguments().stream().findFirst().map(TypeMirror.class::cast);
        }
        return types.directSupertypes(type).stream()
                .flatMap(parent -> argumentTo(parent, supertype).stream())
                .findFirst();
    }

    private Object plain(AnnotationValue annotationValue) {
        Object value = annotationValue.getValue();
        if (value instanceof List<?> list) {
            return list.stream().map(one -> plain((AnnotationValue) one)).toList();
        } else if (value instanceof VariableElement constant) {
            return constant.getSimpleName().toString();
        }
        return value instanceof TypeMirror type ? binaryName(type) : value;
    }
}

package dev.telltale.internal.processor;

import dev.telltale.internal.processor.Compilation.AnnotationUse;
import dev.telltale.internal.protocol.index.Declaration;
import dev.telltale.internal.protocol.index.Declaration.Field;
import dev.telltale.internal.weaver.annotation.AnnotationValues;
import dev.telltale.internal.weaver.annotation.DecoratorRules;
import dev.telltale.internal.weaver.annotation.EventNames;
import dev.telltale.internal.weaver.annotation.TracedOptions;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** What each annotation declares. */
record DeclarationReader(Compilation compilation) {
    Declaration ofEmits(AnnotationUse emits) {
        AnnotationValues elements = compilation.elementsOf(emits);
        String name = elements.text("value", "");
        EventNames.mistake(name).ifPresent(mistake -> compilation.error(emits, mistake));
        return new Declaration(
                name,
                elements.flag("span", false),
                false,
                elements.text("description", ""),
                fields(emits, "measurements"),
                fields(emits, "metadata"),
                List.of());
    }

    /** Keys that a function may rename or remove are not declared. */
    Declaration ofTraced(TracedOptions options, ExecutableElement method) {
        DocComment javadoc = new DocComment(compilation.elements.getDocComment(method));
        List<Field> atStart = new ArrayList<>();
        List<Field> atReturn = new ArrayList<>();
        for (VariableElement parameter : method.getParameters()) {
            String name = parameter.getSimpleName().toString();
            if (options.arguments().contains(name)
                    && options.functions("mapArguments").isEmpty()) {
                atStart.add(new Field(name, Compilation.shortName(parameter.asType()), javadoc.parameter(name)));
            }
        }
        if (options.flag("thread")) {
            atStart.add(new Field("thread", "String", "The calling thread"));
        }
        if (options.flag("location")) {
            atStart.add(new Field("location", "String", "The method's place in the source"));
        }
        options.own().texts("locals").forEach(name -> atReturn.add(new Field(name, "", "")));
        if (options.recordsResult()) {
            String type = options.functions("mapResult").isEmpty() ? Compilation.shortName(resultOf(method)) : "";
            atReturn.add(new Field("result", type, javadoc.result()));
        }
        boolean known = options.functions("mapMetadata").isEmpty();
        boolean oneShot = options.flag("oneShot");
        String ofClass = options.ofClass().text("description", "");
        return new Declaration(
                options.name(),
                !oneShot,
                true,
                options.own().text("description", javadoc.summary().isEmpty() ? ofClass : javadoc.summary()),
                oneShot ? List.of(new Field("duration", "long", "Nanoseconds that the call took")) : List.of(),
                known ? atStart : List.of(),
                known ? atReturn : List.of());
    }

    List<Declaration> ofMemoize(AnnotationValues memoize) {
        String name = DecoratorRules.memoizeName(memoize);
        return List.of(
                memoEvent(name + ".hit", "A remembered result was returned"),
                memoEvent(name + ".miss", "A result was not remembered, and is computed"));
    }

    /** The returned type, or the value of a returned stage. */
    TypeMirror resultOf(ExecutableElement method) {
        return compilation
                .argumentTo(method.getReturnType(), "java.util.concurrent.CompletionStage")
                .orElse(method.getReturnType());
    }

    private static Declaration memoEvent(String name, String description) {
        List<Field> metadata = List.of(
                new Field("method", "String", "The memoized method"),
                new Field("arguments", "Map", "Its arguments, by name"));
        return new Declaration(name, false, false, description, List.of(), metadata, List.of());
    }

    private List<Field> fields(AnnotationUse emits, String key) {
        List<Field> fields = new ArrayList<>();
        for (AnnotationUse field : emits.nested(key)) {
            AnnotationValues elements = compilation.elementsOf(field);
            String name = elements.text("name", "");
            List<TypeMirror> stated = field.values("type", TypeMirror.class).stream()
                    .filter(type -> type.getKind() != TypeKind.VOID)
                    .toList();
            String type = stated.isEmpty() ? "" : Compilation.shortName(stated.get(0));
            if (name.isBlank() || fields.stream().anyMatch(other -> other.key().equals(name))) {
                compilation.error(
                        emits, "\"" + name + "\" is empty or repeated in " + key + ". Give each its own name.");
            } else if (key.equals("measurements") && !stated.stream().allMatch(new TypeChecks(compilation)::isNumber)) {
                compilation.error(
                        emits, "The measurement " + name + " is " + type + ", not a number. Move it to metadata.");
            }
            fields.add(new Field(name, type, elements.text("description", "")));
        }
        return fields;
    }
}

package dev.telltale.internal.processor;

import dev.telltale.internal.processor.Compilation.AnnotationUse;
import dev.telltale.internal.protocol.index.ClassIndex;
import dev.telltale.internal.protocol.index.Declaration;
import dev.telltale.internal.weaver.annotation.AnnotatedMethod;
import dev.telltale.internal.weaver.annotation.AnnotationValues;
import dev.telltale.internal.weaver.annotation.DecoratorRules;
import dev.telltale.internal.weaver.annotation.EventNames;
import dev.telltale.internal.weaver.annotation.TracedOptions;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;

/** Checks the annotations of one class, and gathers its entry in the index. */
final class ClassScan {
    private static final String EMITS = "dev.telltale.Emits";

    private final Compilation compilation;
    private final TypeChecks checks;
    private final DeclarationReader declarations;
    private final String className;

    private final Set<Declaration> inferred = new LinkedHashSet<>();
    private final Set<Declaration> explicit = new LinkedHashSet<>();
    private final Set<String> toWeave = new LinkedHashSet<>();
    private final List<String> parameterLines = new ArrayList<>();

    private ClassScan(Compilation compilation, String className) {
        this.compilation = compilation;
        this.checks = new TypeChecks(compilation);
        this.declarations = new DeclarationReader(compilation);
        this.className = className;
    }

    static ClassScan ofPackage(Compilation compilation, PackageElement named) {
        ClassScan scan = new ClassScan(compilation, named.getQualifiedName() + ".package-info");
        scan.readEmits(named);
        compilation.find(named, TracedOptions.DEFAULTS).ifPresent(defaults -> {
            scan.checks.instantiable(defaults, TracedOptions.FUNCTIONS);
            Optional.of(compilation.elementsOf(defaults).text("prefix", ""))
                    .filter(prefix -> !prefix.isEmpty())
                    .flatMap(EventNames::mistake)
                    .ifPresent(mistake -> compilation.error(defaults, mistake));
        });
        return scan;
    }

    static ClassScan of(Compilation compilation, TypeElement type) {
        ClassScan scan = new ClassScan(compilation, compilation.binaryName(type.asType()));
        scan.readEmits(type);
        type.getEnclosedElements().stream()
                .filter(member -> !(member instanceof TypeElement))
                .forEach(scan::readEmits);
        if (type.getKind() == ElementKind.ANNOTATION_TYPE) {
            compilation
                    .find(type, DecoratorRules.DECORATOR)
                    .ifPresent(decoratorUse -> scan.checks.decorator(type, decoratorUse));
        } else {
            scan.readMethods(type);
        }
        return scan;
    }

    /** Declarations from {@code @Emits} come last, so that their descriptions replace inferred ones. */
    ClassIndex index() {
        List<Declaration> all = new ArrayList<>(inferred);
        all.addAll(explicit);
        return new ClassIndex(className, all, List.copyOf(toWeave));
    }

    /** For the weaver, where the class file has no names: lines such as {@code pay(com.acme.Cart,int) cart,tries}. */
    List<String> parameterLines() {
        return parameterLines;
    }

    private void readEmits(Element element) {
        compilation.annotations(element).stream()
                .filter(use -> compilation.name(use).equals(EMITS))
                .forEach(emits -> explicit.add(declarations.ofEmits(emits)));
    }

    private void readMethods(TypeElement type) {
        List<ExecutableElement> methods = ElementFilter.methodsIn(type.getEnclosedElements());
        List<AnnotatedMethod> withBody = methods.stream()
                .map(this::subject)
                .filter(AnnotatedMethod::hasBody)
                .toList();
        for (AnnotationUse use : uses(type)) {
            if (withBody.isEmpty() && !methods.isEmpty()) {
                compilation.error(use, AnnotatedMethod.noBodies(DecoratorRules.label(compilation.name(use))));
            } else if (isTraced(use)) {
                TracedOptions.unmatched(compilation.elementsOf(use), "arguments", withBody, AnnotatedMethod::parameters)
                        .forEach(mistake -> compilation.error(use, mistake));
            }
        }
        for (ExecutableElement constructor : ElementFilter.constructorsIn(type.getEnclosedElements())) {
            uses(constructor).forEach(use -> compilation.error(use, DecoratorRules.ON_CONSTRUCTOR));
        }
        methods.forEach(method -> read(type, method));
    }

    private void read(TypeElement type, ExecutableElement method) {
        AnnotatedMethod subject = subject(method);
        List<AnnotationUse> own = uses(method);
        List<AnnotationUse> all = new ArrayList<>(isCoveredByClass(type, subject) ? uses(type) : List.of());
        all.removeIf(use -> isTraced(use) && isGenerated(method));
        all.removeIf(use -> own.stream().anyMatch(mine -> mine.type().equals(use.type())));
        all.addAll(own);
        boolean woven = false;
        for (AnnotationUse use : all) {
            woven |= isTraced(use) ? readTraced(type, method, use) : readDecorator(subject, use, own.contains(use));
        }
        if (woven) {
            toWeave.add(subject.name());
            if (!subject.parameters().isEmpty()) {
                parameterLines.add(subject.name() + "("
                        + joined(method, parameter -> compilation.binaryName(parameter.asType())) + ") "
                        + String.join(",", subject.parameters()));
            }
        }
    }

    private boolean readTraced(TypeElement type, ExecutableElement method, AnnotationUse use) {
        TracedOptions options =
                new TracedOptions(subject(method), traced(method), traced(type), compilation.defaultsFor(type));
        if (!options.isEnabled()) {
            return false;
        }
        options.mistakes().forEach(mistake -> compilation.error(use, mistake));
        checks.instantiable(use, TracedOptions.FUNCTIONS);
        checks.takeResult(use, declarations.resultOf(method));
        checks.sameThrottle(use, options);
        inferred.add(declarations.ofTraced(options, method));
        return true;
    }

    private boolean readDecorator(AnnotatedMethod method, AnnotationUse use, boolean own) {
        String annotation = compilation.name(use);
        AnnotationValues elements = compilation.elementsOf(use);
        DecoratorRules.mistakes(annotation, elements, method, own).forEach(mistake -> compilation.error(use, mistake));
        if (annotation.equals(DecoratorRules.MEMOIZE)) {
            checks.instantiable(use, List.of("seed"));
            inferred.addAll(declarations.ofMemoize(elements));
        }
        return true;
    }

    private AnnotationValues traced(Element element) {
        return compilation
                .find(element, TracedOptions.ANNOTATION)
                .map(compilation::elementsOf)
                .orElse(AnnotationValues.NONE);
    }

    private List<AnnotationUse> uses(Element element) {
        return compilation.annotations(element).stream()
                .filter(use -> isTraced(use)
                        || compilation
                                .find(use.type(), DecoratorRules.DECORATOR)
                                .isPresent())
                .toList();
    }

    private boolean isGenerated(ExecutableElement method) {
        return compilation.annotations(method).stream()
                .map(compilation::name)
                .anyMatch(AnnotatedMethod::marksGeneratedCode);
    }

    private boolean isTraced(AnnotationUse use) {
        return compilation.name(use).equals(TracedOptions.ANNOTATION);
    }

    private static boolean isCoveredByClass(TypeElement type, AnnotatedMethod method) {
        return method.hasBody()
                && !(type.getKind() == ElementKind.RECORD && method.isRecordMember(names(type.getRecordComponents())))
                && !(type.getKind() == ElementKind.ENUM && method.isEnumMember());
    }

    private AnnotatedMethod subject(ExecutableElement method) {
        Set<Modifier> modifiers = method.getModifiers();
        return new AnnotatedMethod(
                className,
                method.getSimpleName().toString(),
                names(method.getParameters()),
                method.getReturnType().getKind() == TypeKind.VOID,
                !modifiers.contains(Modifier.ABSTRACT) && !modifiers.contains(Modifier.NATIVE));
    }

    private static List<String> names(List<? extends Element> elements) {
        return elements.stream()
                .map(element -> element.getSimpleName().toString())
                .toList();
    }

    private static String joined(ExecutableElement method, Function<VariableElement, String> text) {
        return method.getParameters().stream().map(text).collect(Collectors.joining(","));
    }
}

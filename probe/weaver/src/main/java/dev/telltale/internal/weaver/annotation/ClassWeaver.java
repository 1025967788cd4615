package dev.telltale.internal.weaver.annotation;

import dev.telltale.internal.weaver.BodyWrapper;
import dev.telltale.internal.weaver.WeaveException;
import dev.telltale.internal.weaver.Weaver;
import dev.telltale.internal.weaver.annotation.AnnotationResolver.Use;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Weaves the annotations of one class. The Maven plugin, the command and the agent all use this. */
final class ClassWeaver {
    private static final String NOTHING_TO_WEAVE = "Ldev/telltale/internal/woven/NothingToWeave;";

    private final ClassNode node;
    private final String className;
    private final AnnotationResolver annotations;
    private final ClassResources resources;
    private final PurgePolicy purge;
    private final List<Use> ofClass;
    private final KotlinMethods kotlin;

    private final Set<AnnotationError> mistakes = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Set<String> purged = new TreeSet<>();
    private final Set<String> woven = new TreeSet<>();
    private boolean changed;
    private boolean skippedGenerated;

    /** A method to weave. The last two parts are for a Kotlin suspend function. */
    private record Target(
            MethodNode method,
            AnnotatedMethod source,
            @Nullable SuspendFunction suspend,
            Optional<MethodNode> separateBody) {}

    private ClassWeaver(ClassNode node, AnnotationResolver annotations, ClassResources resources, PurgePolicy purge) {
        this.node = node;
        this.className = node.name.replace('/', '.');
        this.annotations = annotations;
        this.resources = resources;
        this.purge = purge;
        this.kotlin = new KotlinMethods(node, resources);
        this.ofClass = (node.access & Opcodes.ACC_ANNOTATION) != 0
                ? List.of()
                : annotations.uses(node.visibleAnnotations, node.invisibleAnnotations, resources);
    }

    /** @throws WeaveException if the class file cannot be read, or would grow too large */
    static WeaveResult weave(
            byte[] classFile, AnnotationResolver annotations, ClassResources resources, PurgePolicy purge) {
        String text = new String(classFile, StandardCharsets.ISO_8859_1);
        if (!text.startsWith("\u00ca\u00fe\u00ba\u00be")) {
            throw new WeaveException("it is not a class file");
        } else if (!text.contains("isibleAnnotations") || isWoven(classFile)) {
            return WeaveResult.UNTOUCHED;
        }
        try {
            ClassReader reader = Weaver.read(classFile);
            // Most annotated classes have nothing to weave, and that can be seen without reading their code.
            ClassWeaver outline = new ClassWeaver(read(reader, ClassReader.SKIP_CODE), annotations, resources, purge);
            if (!outline.hasUses()) {
                return new WeaveResult(null, Set.of(), List.of(), outline.missingAnnotations());
            }
            return new ClassWeaver(read(reader, ClassReader.EXPAND_FRAMES), annotations, resources, purge)
                    .weave(reader, classFile);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new WeaveException("its class file is damaged, or has a form that is too new", e);
        }
    }

    /** Only a class that the weaver has processed names these types. */
    static boolean isWoven(byte[] classFile) {
        String text = new String(classFile, StandardCharsets.ISO_8859_1);
        return text.contains(TracedAdvice.RUNTIME)
                || text.contains(DecoratorLayer.RUNTIME)
                || text.contains(NOTHING_TO_WEAVE);
    }

    private static ClassNode read(ClassReader reader, int flags) {
        ClassNode node = new ClassNode();
        reader.accept(node, flags);
        return node;
    }

    private boolean hasUses() {
        return !ofClass.isEmpty()
                || node.methods.stream().anyMatch(method -> !usesOf(method).isEmpty());
    }

    private List<String> missingAnnotations() {
        Set<String> types = new TreeSet<>(annotations.missing(node.visibleAnnotations));
        node.methods.forEach(method -> types.addAll(annotations.missing(method.visibleAnnotations)));
        return types.stream()
                .map(type -> "@" + type + " is not on the class path. If it is a decorator, it was not woven.")
                .toList();
    }

    private WeaveResult weave(ClassReader reader, byte[] original) {
        if ((node.version & 0xFFFF) < Opcodes.V1_8) {
            throw new WeaveException("it was compiled for a Java older than 8");
        }
        // The compiler copies a method's annotations to its bridges, which only call it.
        List<MethodNode> methods = node.methods.stream()
                .filter(method -> (method.access & Opcodes.ACC_SYNTHETIC) == 0 && !method.name.startsWith("<"))
                .filter(method -> !kotlin.isSkipped(method))
                .toList();
        checkClass(methods);
        node.methods.stream()
                .filter(method ->
                        method.name.equals("<init>") && !usesOf(method).isEmpty())
                .forEach(constructor -> hasNoMistakes(constructor, List.of(DecoratorRules.ON_CONSTRUCTOR)));
        methods.forEach(this::weave);
        warnings.addAll(missingAnnotations());
        purged.removeAll(woven);
        byte[] classFile = null;
        if (!changed && (skippedGenerated || kotlin.isKotlin()) && purged.isEmpty() && mistakes.isEmpty()) {
            node.visitAnnotation(NOTHING_TO_WEAVE, false);
            changed = true;
        }
        if (changed) {
            ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
            node.accept(writer);
            classFile = Weaver.write(writer, original);
        }
        return new WeaveResult(classFile, purged, List.copyOf(mistakes), List.copyOf(warnings));
    }

    private void checkClass(List<MethodNode> methods) {
        List<MethodNode> withBody =
                methods.stream().filter(method -> source(method).hasBody()).toList();
        int line = withBody.isEmpty() ? 0 : MethodDebugInfo.firstLine(withBody.get(0));
        for (Use use : ofClass) {
            List<String> found = new ArrayList<>();
            if (withBody.isEmpty() && kotlin.hasDefaultImpls()) {
                found.add(DecoratorRules.label(use.type()) + " is on a Kotlin interface whose bodies are compiled into"
                        + " DefaultImpls. Put it on the functions, or compile with -jvm-default=enable.");
            } else if (withBody.isEmpty() && !methods.isEmpty()) {
                found.add(AnnotatedMethod.noBodies(DecoratorRules.label(use.type())));
            } else if (use.isTraced()) {
                found.addAll(TracedOptions.unmatched(
                        use.elements(),
                        "arguments",
                        withBody,
                        method -> source(method).parameters()));
                if (withBody.stream().noneMatch(MethodDebugInfo::lacksLocalNames)) {
                    found.addAll(TracedOptions.unmatched(
                            use.elements(), "locals", withBody, MethodDebugInfo::namesAtReturns));
                }
            }
            found.forEach(message -> mistakes.add(new AnnotationError(className, "", sourcePath(), line, message)));
        }
    }

    /** Works outwards from the body, so that the topmost annotation ends up outermost. */
    private void weave(MethodNode method) {
        AnnotatedMethod source = source(method);
        List<Use> own = kotlin.isStaticCopy(method) ? List.of() : usesOf(method);
        List<Use> all = new ArrayList<>(isCoveredByClass(source) && !kotlin.isNotAMember(method) ? ofClass : List.of());
        // A decorator may be a guard, so it also covers generated methods.
        skippedGenerated |= all.removeIf(use -> use.isTraced() && isGenerated(method));
        all.removeIf(use -> own.stream().anyMatch(mine -> mine.type().equals(use.type())));
        all.addAll(own);
        // These read the method's code, which each layer changes.
        SuspendFunction suspend = suspendFunction(method);
        Target target = new Target(
                method,
                source,
                suspend,
                suspend == null ? Optional.empty() : SuspendFunction.separateBody(node, method));
        int decorators = 0;
        for (int i = all.size() - 1; i >= 0; i--) {
            Use use = all.get(i);
            boolean isOwn = i >= all.size() - own.size();
            if (use.isTraced()) {
                trace(target, isOwn ? use.elements() : AnnotationValues.NONE, decorators > 0);
            } else if (hasNoMistakes(
                    method,
                    use.retained()
                            ? DecoratorRules.mistakes(use.type(), use.elements(), source, isOwn)
                            : List.of(DecoratorRules.notRetained(use.type())))) {
                decorate(target, use, decorators++);
            }
        }
    }

    private void decorate(Target target, Use use, int depth) {
        MethodNode method = target.method();
        boolean memoizes = use.type().equals(DecoratorRules.MEMOIZE);
        if (memoizes && target.suspend() != null && target.source().isVoid()) {
            return;
        }
        warnIfUnnamed(method);
        if (memoizes && target.suspend() == null && !target.source().isVoid()) {
            MemoizeLayer.add(node, method, target.source().parameters(), use, depth);
        } else {
            DecoratorLayer.add(node, method, target.source().parameters(), use, depth, target.suspend());
        }
        changed = true;
        if (!memoizes && target.suspend() != null && SuspendAdviceCheck.actsAfterProceed(use.type(), resources)) {
            warnings.add("The advice of " + DecoratorRules.label(use.type()) + " has code after proceed(), but "
                    + className + "." + method.name + " is a suspend function. That code runs when the function first"
                    + " suspends, and does not see its result or a later exception. Do that work inside the function.");
        }
    }

    private void trace(Target target, AnnotationValues own, boolean decorated) {
        MethodNode method = target.method();
        AnnotationValues inherited = ofClass.stream()
                .filter(Use::isTraced)
                .map(Use::elements)
                .findFirst()
                .orElse(AnnotationValues.NONE);
        TracedOptions options =
                new TracedOptions(target.source(), own, inherited, annotations.defaultsFor(node.name, resources));
        if (!options.isEnabled() || !hasNoMistakes(method, options.mistakes())) {
            return;
        } else if (purge.leavesOut(options)) {
            purged.add(options.name());
            return;
        }
        if (hasNoMistakes(method, localMistakes(target, options, decorated))) {
            if (!options.arguments().isEmpty()) {
                warnIfUnnamed(method);
            }
            int line = MethodDebugInfo.firstLine(method);
            String place = line > 0 ? node.sourceFile + ":" + line : "Unknown Source";
            String location = className + "." + method.name + "(" + place + ")";
            wrap(target, options, location);
            woven.add(options.name());
            changed = true;
        }
    }

    private void wrap(Target target, TracedOptions options, String location) {
        MethodNode method = target.method();
        if (target.suspend() == null) {
            BodyWrapper.wrap(node.name, node.version, method, new TracedAdvice(options, method, location));
            return;
        }
        BodyWrapper.wrap(
                node.name, node.version, method, new TracedSuspendAdvice(options, location, target.suspend(), false));
        target.separateBody().ifPresent(body -> {
            SuspendFunction resumed = SuspendFunction.of(body);
            if (resumed != null && resumed.stateMachine() != null) {
                BodyWrapper.wrap(
                        node.name, node.version, body, new TracedSuspendAdvice(options, location, resumed, true));
            }
        });
    }

    private static List<String> localMistakes(Target target, TracedOptions options, boolean decorated) {
        MethodNode method = target.method();
        List<String> wanted = options.own().texts("locals");
        if (target.suspend() != null) {
            return wanted.isEmpty()
                    ? List.of()
                    : List.of("@Traced cannot read the locals of the suspend function " + method.name
                            + ". Add them with Telltale.currentSpan().with(key, value).");
        } else if (decorated && !wanted.isEmpty()) {
            return List.of("@Traced is above a decorator, from where the locals of " + method.name
                    + " cannot be seen. Put it below the decorators.");
        } else if (!options.locals().isEmpty() && MethodDebugInfo.lacksLocalNames(method)) {
            return List.of("The locals of " + method.name + " have no names: the class has no debug information."
                    + " Compile it with javac -g, or remove locals from @Traced.");
        }
        List<String> atReturns = MethodDebugInfo.namesAtReturns(method);
        return wanted.stream()
                .filter(name -> !atReturns.contains(name))
                .map(name -> MethodDebugInfo.declares(method, name)
                        ? "The local variable \"" + name + "\" is out of scope wherever " + method.name
                                + " returns. Declare it in an outer block."
                        : method.name + " has no local variable \"" + name + "\". " + TracedOptions.choices(atReturns))
                .toList();
    }

    /** Records the mistakes that were found, and returns true if there are none. */
    private boolean hasNoMistakes(MethodNode method, List<String> found) {
        for (String message : found) {
            mistakes.add(new AnnotationError(
                    className, method.name, sourcePath(), MethodDebugInfo.firstLine(method), message));
        }
        return found.isEmpty();
    }

    private void warnIfUnnamed(MethodNode method) {
        if (parameterNames(method).isEmpty()) {
            warnings.add(className + " has no parameter names, so they are arg0, arg1 and so on, and none is masked as"
                    + " secret. Compile it with -parameters, -g or telltale-processor.");
        }
    }

    private boolean isCoveredByClass(AnnotatedMethod method) {
        List<String> components = Optional.ofNullable(node.recordComponents).orElse(List.of()).stream()
                .map(component -> component.name)
                .toList();
        return method.hasBody()
                && !("java/lang/Record".equals(node.superName) && method.isRecordMember(components))
                && !((node.access & Opcodes.ACC_ENUM) != 0 && method.isEnumMember());
    }

    private List<Use> usesOf(MethodNode method) {
        return annotations.uses(method.visibleAnnotations, method.invisibleAnnotations, resources);
    }

    private boolean isGenerated(MethodNode method) {
        return kotlin.isGenerated(method)
                || Stream.of(method.visibleAnnotations, method.invisibleAnnotations)
                        .filter(Objects::nonNull)
                        .flatMap(List::stream)
                        .map(annotation -> Type.getType(annotation.desc).getClassName())
                        .anyMatch(AnnotatedMethod::marksGeneratedCode);
    }

    private @Nullable SuspendFunction suspendFunction(MethodNode method) {
        return kotlin.isKotlin() ? SuspendFunction.of(method) : null;
    }

    /** The number of parameters in the source, where a suspend function has no continuation. */
    private int parameterCount(MethodNode method) {
        return Type.getArgumentCount(method.desc) - (suspendFunction(method) == null ? 0 : 1);
    }

    private Optional<List<String>> parameterNames(MethodNode method) {
        return MethodDebugInfo.parameterNames(className, method, parameterCount(method), resources);
    }

    private AnnotatedMethod source(MethodNode method) {
        return new AnnotatedMethod(
                kotlin.sourceClass().replace('/', '.'),
                method.name,
                parameterNames(method).orElseGet(() -> MethodDebugInfo.numberedParameters(parameterCount(method))),
                Type.getReturnType(method.desc).equals(Type.VOID_TYPE)
                        || (suspendFunction(method) != null && SuspendFunction.returnsUnit(method)),
                (method.access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) == 0);
    }

    private String sourcePath() {
        return node.sourceFile == null
                ? node.name.replaceFirst("\\$.*", "") + ".java"
                : node.name.substring(0, node.name.lastIndexOf('/') + 1) + node.sourceFile;
    }
}

package dev.telltale.internal.agent.code;

import dev.telltale.internal.sample.ApplicationCode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodNode;

/** A class that is loaded, being loaded or only on a class path. It belongs to one {@link TypeResolver}, and so to one thread. */
public final class JavaType {
    private static final List<String> GENERATED =
            List.of("CGLIB$$", "$HibernateProxy", "$ByteBuddy$", "$MockitoMock$", "$$_javassist", "$$EnhancerBy");

    private final TypeResolver types;
    private final String name;
    private final @Nullable ClassLoader loader;
    private final Supplier<List<JavaType>> findParents;
    private final Supplier<ClassFile> findFile;
    private final Supplier<String> findSource;
    private @Nullable List<JavaType> parents;
    private @Nullable List<JavaType> lineage;
    private @Nullable ClassFile file;
    private @Nullable ClassFile compiledFile;

    JavaType(
            TypeResolver types,
            String name,
            @Nullable ClassLoader loader,
            Supplier<List<JavaType>> findParents,
            Supplier<ClassFile> findFile,
            Supplier<String> findSource) {
        this.types = types;
        this.name = name;
        this.loader = loader;
        this.findParents = findParents;
        this.findFile = findFile;
        this.findSource = findSource;
    }

    public String name() {
        return name;
    }

    public @Nullable ClassLoader loader() {
        return loader;
    }

    /** The address of its jar or directory, or empty. */
    public String source() {
        return findSource.get();
    }

    public boolean isJdk() {
        return ClassOrigins.isJdk(loader);
    }

    public boolean isApplication() {
        return !isJdk() && !isJdkProxy() && ApplicationCode.contains(name, source());
    }

    public boolean isJdkProxy() {
        return name.contains("$Proxy") && is("java.lang.reflect.Proxy");
    }

    /** Whether a framework generated it as a proxy for its superclass. */
    public boolean isGeneratedSubclass() {
        for (String mark : GENERATED) {
            if (name.contains(mark)) {
                return true;
            }
        }
        return false;
    }

    /** Its superclass and then its interfaces. */
    public List<JavaType> parents() {
        if (parents == null) {
            parents = findParents.get();
        }
        return parents;
    }

    /** Itself and all its supertypes, with its superclasses first. */
    public List<JavaType> lineage() {
        if (lineage == null) {
            lineage = List.of(this); // A damaged class path can make a type its own supertype.
            List<JavaType> all = new ArrayList<>(6);
            all.add(this);
            for (JavaType parent : parents()) {
                for (JavaType ancestor : parent.lineage()) {
                    if (!all.contains(ancestor)) {
                        all.add(ancestor);
                    }
                }
            }
            lineage = all;
        }
        return lineage;
    }

    public boolean is(String typeName) {
        for (JavaType type : lineage()) {
            if (type.name.equals(typeName)) {
                return true;
            }
        }
        return false;
    }

    /** Looks a name up in this type's class loader. */
    public @Nullable JavaType resolve(String typeName) {
        return types.find(typeName, loader);
    }

    public List<DeclaredMethod> methods() {
        return file().methods;
    }

    public List<String> annotations() {
        return file().annotations;
    }

    public MethodNode body(DeclaredMethod method) {
        return file().body(method);
    }

    /** The method as the compiler wrote it, before any agent changed it. It is empty if the loader has no file. */
    MethodNode compiledBody(DeclaredMethod method) {
        if (compiledFile == null) {
            compiledFile = ClassFile.readOr(TypeResolver.read(name, loader), file());
        }
        return compiledFile.body(method);
    }

    /** Whether Kotlin generated it to hold the state of a suspend function or a suspending lambda. */
    public boolean isKotlinStateMachine() {
        return is("kotlin.coroutines.jvm.internal.BaseContinuationImpl");
    }

    /** The method of this type that the given one of a subtype overrides, allowing for generic parameters. */
    public @Nullable DeclaredMethod overridden(DeclaredMethod method) {
        DeclaredMethod found = null;
        for (DeclaredMethod own : methods()) {
            if (own.isVirtual() && own.name().equals(method.name()) && parametersMatch(own, method)) {
                found = found == null || own.descriptor().equals(method.descriptor()) ? own : found;
            }
        }
        return method.isVirtual() ? found : null;
    }

    /** The nearest type in the lineage that has a method which the given one overrides. Object does not count. */
    public @Nullable JavaType declarer(DeclaredMethod method) {
        for (JavaType type : lineage()) {
            boolean counts = type.equals(this) || !type.name.equals("java.lang.Object");
            if (counts && type.overridden(method) != null) {
                return type;
            }
        }
        return null;
    }

    private boolean parametersMatch(DeclaredMethod general, DeclaredMethod special) {
        if (general.descriptor().equals(special.descriptor())) {
            return true;
        }
        Type[] wide = Type.getArgumentTypes(general.descriptor());
        Type[] narrow = Type.getArgumentTypes(special.descriptor());
        for (int i = 0; i < wide.length && wide.length == narrow.length; i++) {
            if (!wide[i].equals(narrow[i]) && !couldBeSubtype(narrow[i], wide[i])) {
                return false;
            }
        }
        return wide.length == narrow.length;
    }

    private boolean couldBeSubtype(Type narrow, Type wide) {
        if (narrow.getSort() < Type.ARRAY || wide.getSort() < Type.ARRAY) {
            return false;
        }
        JavaType known = narrow.getSort() == Type.OBJECT ? resolve(narrow.getClassName()) : null;
        return known == null || wide.getClassName().equals("java.lang.Object") || known.is(wide.getClassName());
    }

    private ClassFile file() {
        if (file == null) {
            file = findFile.get();
        }
        return file;
    }
}

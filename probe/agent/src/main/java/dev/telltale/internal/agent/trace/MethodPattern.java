package dev.telltale.internal.agent.trace;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.Glob;
import dev.telltale.internal.agent.code.JavaType;
import java.util.List;
import java.util.function.Predicate;

/** One {@code CLASS#METHOD}. */
public record MethodPattern(String text, Glob type, Glob method) {
    private static final List<String> JDK_PACKAGES = List.of("java.", "javax.", "jdk.", "sun.", "com.sun.");

    /** A class alone stands for all its methods. */
    public static MethodPattern parse(String text) {
        String[] parts = text.strip().split("#|::", -1);
        String method = parts.length == 2 ? parts[1].replaceFirst("\\(\\)$", "") : "*";
        if (parts.length > 2 || parts[0].isEmpty() || method.isEmpty() || method.contains("(") || text.contains(",")) {
            throw new IllegalArgumentException(
                    "\"" + text.substring(0, Math.min(100, text.length()))
                            + "\" is not CLASS#METHOD. Write it as com.acme.Cart#total, with no parameters; * stands for any text.");
        }
        return new MethodPattern(
                text.strip(),
                new Glob(parts[0].replace('/', '.')),
                new Glob(method.equals(DeclaredMethod.CONSTRUCTOR) ? "new" : method));
    }

    /** The JDK is left alone unless its package is written out. */
    public boolean namesJdk() {
        for (String prefix : JDK_PACKAGES) {
            if (type.text().startsWith(prefix)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the class pattern matches this type itself. A proxy is matched only through its supertypes. */
    public boolean names(JavaType candidate) {
        return (!candidate.isJdk() || namesJdk())
                && type.matchesClass(candidate.name())
                && !candidate.isGeneratedSubclass()
                && !candidate.isJdkProxy();
    }

    /** Constructors are traced only when asked for by name. */
    public boolean names(DeclaredMethod candidate) {
        return candidate.isConstructor()
                ? method.text().equals("new") && candidate.isWritten()
                : method.matches(candidate.name()) && (candidate.isWritten() || isLambdaByName(candidate));
    }

    boolean concerns(JavaType candidate) {
        for (JavaType ancestor : candidate.lineage()) {
            if (names(ancestor)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a method, as a member of the given type, is a named one or overrides one. */
    boolean covers(JavaType owner, DeclaredMethod candidate) {
        // A state machine's methods run once for each part of a suspended call, so their times would mislead.
        if (!names(candidate) || (method.hasStar() && owner.isKotlinStateMachine())) {
            return false;
        }
        for (JavaType ancestor : owner.lineage()) {
            if (names(ancestor) && (ancestor.equals(owner) || ancestor.declarer(candidate) != null)) {
                return true;
            }
        }
        return false;
    }

    /** Accepts the classes that the pattern matches and their subclasses, but not others with the same superclass. */
    Predicate<Class<?>> receivers() {
        ClassValue<Boolean> fits = new ClassValue<>() {
            @Override
            protected Boolean computeValue(Class<?> candidate) {
                boolean found = type.matchesClass(candidate.getName())
                        || (candidate.getSuperclass() != null && get(candidate.getSuperclass()));
                for (Class<?> implemented : candidate.getInterfaces()) {
                    found = found || get(implemented);
                }
                return found;
            }
        };
        return fits::get;
    }

    private boolean isLambdaByName(DeclaredMethod candidate) {
        return candidate.name().startsWith("lambda$") && method.text().startsWith("lambda$");
    }

    @Override
    public String toString() {
        return type.text() + "#" + method.text();
    }
}

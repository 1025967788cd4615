package dev.telltale.internal.agent.ready.integration;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.weave.WeaveRule;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** A rule made of known methods of known types. Fill it before it is put in force. */
public final class MethodMatchRule implements WeaveRule {
    private record Match(String type, EntryHook hook, List<String> methods, boolean required, boolean subtypes) {
        boolean covers(DeclaredMethod method) {
            String key = method.key();
            for (String start : methods) {
                if (key.startsWith(start)) {
                    return true;
                }
            }
            return false;
        }
    }

    private final List<Match> matches = new ArrayList<>();
    private final Set<String> types = new HashSet<>();

    /**
     * Weaves methods of a type, and the public instance methods of its subtypes outside the JDK. If the type is loaded
     * and has none of the methods, the library's version is unknown and the integration is switched off.
     *
     * @param methods each is the beginning of a method's name and descriptor, such as {@code execute(}
     */
    public MethodMatchRule add(String type, EntryHook hook, String... methods) {
        return add(new Match(type, hook, List.of(methods), true, true));
    }

    /** As {@link #add}, for methods that only some versions have. */
    public MethodMatchRule addIfPresent(String type, EntryHook hook, String... methods) {
        return add(new Match(type, hook, List.of(methods), false, true));
    }

    /** As {@link #add}, without the methods of subtypes. Use it where they call the type's own method. */
    public MethodMatchRule addOwn(String type, EntryHook hook, String... methods) {
        return add(new Match(type, hook, List.of(methods), true, false));
    }

    private MethodMatchRule add(Match match) {
        matches.add(match);
        types.add(match.type());
        return this;
    }

    @Override
    public boolean reachesJdk(String className) {
        return types.contains(className);
    }

    @Override
    public boolean concerns(JavaType type) {
        for (JavaType ancestor : type.lineage()) {
            if (types.contains(ancestor.name())) {
                return true;
            }
        }
        return false;
    }

    /** Only checks the library's version. A class whose file cannot be read shows no methods, and is not judged. */
    @Override
    public boolean learn(JavaType type) {
        for (Match match : matches) {
            if (match.required()
                    && match.type().equals(type.name())
                    && !type.methods().isEmpty()
                    && !hasAny(type, match)) {
                throw new UnknownVersionException(
                        type.name() + " has no method " + match.methods().get(0).replaceFirst("\\(.*", ""));
            }
        }
        return false;
    }

    @Override
    public @Nullable EntryHook select(JavaType type, DeclaredMethod method) {
        boolean overrides = method.has(Opcodes.ACC_PUBLIC) && !method.has(Opcodes.ACC_STATIC);
        for (Match match : matches) {
            if (match.covers(method)
                    && (overrides && match.subtypes()
                            ? type.is(match.type())
                            : type.name().equals(match.type()))) {
                return match.hook();
            }
        }
        return null;
    }

    private static boolean hasAny(JavaType type, Match match) {
        for (JavaType ancestor : type.lineage()) {
            for (DeclaredMethod method : ancestor.methods()) {
                if (match.covers(method)) {
                    return true;
                }
            }
        }
        return false;
    }
}

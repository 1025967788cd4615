package dev.telltale.internal.agent.weave;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.hook.EntryHook;
import org.jspecify.annotations.Nullable;

/** Chooses methods to weave. It is asked on any thread that loads a class, so it takes no lock and loads no class. */
public interface WeaveRule {
    /** Whether the rule may choose methods of this JDK class, judged by its name alone. */
    boolean reachesJdk(String className);

    /** Whether it may also choose methods of a class that ordinary hooks depend on. Only direct hooks are safe there. */
    default boolean reachesFoundation(String className) {
        return false;
    }

    /** Whether the rule may choose methods of this type. It is a quick test, so that most classes are never read. */
    boolean concerns(JavaType type);

    /** Records what the type calls or inherits. Returns whether the rule now covers more methods. */
    default boolean learn(JavaType type) {
        return false;
    }

    /** The hook for a method that has a body, or null if it is not to be woven. */
    @Nullable
    EntryHook select(JavaType type, DeclaredMethod method);
}

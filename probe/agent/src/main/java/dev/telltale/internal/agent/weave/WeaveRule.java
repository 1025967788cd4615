package dev.telltale.internal.agent.weave;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.hook.EntryHook;
import org.jspecify.annotations.Nullable;

/** Chooses methods to weave. It is asked on any thread that loads a class, so it takes no lock and loads no class. */
public interface WeaveRule {
    /** Whether a class of the JDK's is worth a look, by its name alone. */
    boolean reachesJdk(String className);

    /** A quick test that spares most classes from being read. */
    boolean concerns(JavaType type);

    /** Takes note of what a class that it concerns calls or inherits. Returns whether the rule now covers more. */
    default boolean learn(JavaType type) {
        return false;
    }

    /** The site for a method that has a body, or null to leave it alone. */
    @Nullable
    EntryHook select(JavaType type, DeclaredMethod method);
}

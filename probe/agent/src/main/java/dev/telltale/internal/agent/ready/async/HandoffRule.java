package dev.telltale.internal.agent.ready.async;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.hook.DirectHook;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.weave.WeaveRule;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Names the methods that hand work over and run it. It is the one rule that may reach the JDK's foundations, because it
 * has only direct hooks. A method that this JDK lacks is ignored. Fill it before it is put in force.
 */
final class HandoffRule implements WeaveRule {
    private enum Reach {
        CLASS,
        SUBCLASSES,
        APPLICATION_SUBCLASSES
    }

    /** Each method is the beginning of a name and descriptor. */
    private record Match(String type, Reach reach, DirectHook hook, List<String> methods) {
        boolean covers(JavaType candidate) {
            return candidate.name().equals(type)
                    || (reach != Reach.CLASS
                            && candidate.is(type)
                            && (reach == Reach.SUBCLASSES || candidate.isApplication()));
        }
    }

    private final List<Match> matches = new ArrayList<>();
    private final List<Match> inherited = new ArrayList<>();
    private final Set<String> types = new HashSet<>();

    void add(String type, DirectHook hook, String... methods) {
        add(new Match(type, Reach.CLASS, hook, List.of(methods)));
    }

    void addWithSubclasses(String type, DirectHook hook, String method) {
        add(new Match(type, Reach.SUBCLASSES, hook, List.of(method)));
    }

    void addWithApplicationSubclasses(String type, DirectHook hook, String method) {
        add(new Match(type, Reach.APPLICATION_SUBCLASSES, hook, List.of(method)));
    }

    /** Calls each hook once, outside any span, so that none has to load or link a class on a carrier or in a class loader. */
    void warmUp() {
        matches.forEach(match -> match.hook().warmUp());
    }

    private void add(Match match) {
        matches.add(match);
        types.add(match.type());
        if (match.reach() != Reach.CLASS) {
            inherited.add(match);
        }
    }

    @Override
    public boolean reachesJdk(String className) {
        return types.contains(className);
    }

    @Override
    public boolean reachesFoundation(String className) {
        return types.contains(className);
    }

    @Override
    public boolean concerns(JavaType type) {
        boolean concerned = types.contains(type.name());
        for (int i = 0; !concerned && i < inherited.size(); i++) {
            concerned = inherited.get(i).covers(type);
        }
        return concerned;
    }

    @Override
    public @Nullable EntryHook select(JavaType type, DeclaredMethod method) {
        String key = method.key();
        for (Match match : matches) {
            for (String start : match.methods()) {
                if (key.startsWith(start) && match.covers(type)) {
                    return match.hook();
                }
            }
        }
        return null;
    }
}

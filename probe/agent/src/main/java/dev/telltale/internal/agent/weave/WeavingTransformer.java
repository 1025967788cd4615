package dev.telltale.internal.agent.weave;

import dev.telltale.internal.agent.code.ClassOrigins;
import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.code.TypeResolver;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.HookAdvice;
import dev.telltale.internal.agent.hook.HookTable;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.agent.weave.WovenClasses.Choice;
import dev.telltale.internal.agent.weave.WovenClasses.Entry;
import dev.telltale.internal.weaver.WeaveException;
import dev.telltale.internal.weaver.Weaver;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Weaves a class from its unwoven bytes, for all active rules. A class that no rule chooses gets those bytes back. */
final class WeavingTransformer implements ClassFileTransformer {
    static final String OVER_LIMIT = "it would pass the limit of " + WeavingEngine.MAX_METHODS + " woven methods";

    volatile List<WeaveRule> rules = List.of();
    /** A class that is to be left unwoven, because the JVM refused its woven form. */
    volatile @Nullable Class<?> refused;
    /** The last class whose retransformation was made to fail, because it would have undone a hot swap. */
    volatile @Nullable Class<?> keptForHotSwap;

    private final HookTable table;
    private final WovenClasses wovenClasses;
    private final HotSwapGuard hotSwaps;
    private final Runnable onRuleGrown;
    private volatile @Nullable Thread agentThread;

    WeavingTransformer(HookTable table, WovenClasses wovenClasses, HotSwapGuard hotSwaps, Runnable onRuleGrown) {
        this.table = table;
        this.wovenClasses = wovenClasses;
        this.hotSwaps = hotSwaps;
        this.onRuleGrown = onRuleGrown;
    }

    /** Names the thread whose retransformations are the agent's own, or null when it has finished. */
    void setAgentThread(@Nullable Thread thread) {
        agentThread = thread;
        hotSwaps.setAgentThread(thread);
    }

    static boolean reaches(WeaveRule rule, String name, @Nullable ClassLoader loader) {
        if (ClassOrigins.isFoundation(name)) {
            return rule.reachesFoundation(name);
        }
        return !ClassOrigins.isJdk(loader) || rule.reachesJdk(name);
    }

    static List<Choice> choose(WeaveRule rule, JavaType type) {
        List<Choice> choices = new ArrayList<>();
        for (DeclaredMethod method : type.methods()) {
            EntryHook site = method.hasBody() ? rule.select(type, method) : null;
            if (site != null) {
                choices.add(new Choice(rule, method.key(), site));
            }
        }
        return choices;
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String internalName,
            @Nullable Class<?> beingChanged,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        @Nullable Object[] thread = ThreadHookState.thread();
        Object busy = thread[ThreadHookState.BUSY];
        thread[ThreadHookState.BUSY] = thread;
        try {
            String name = internalName == null ? "" : internalName.replace('/', '.');
            if (ClassOrigins.isOurs(name, loader)) {
                return null;
            }
            // A class that is loaded during a change is also reported with the class that is being changed.
            Class<?> redefined = beingChanged != null && beingChanged.getName().equals(name) ? beingChanged : null;
            if (redefined != null && isAgentThread() && hotSwaps.wouldUndoSwap(redefined, bytes)) {
                keptForHotSwap = redefined;
                return HotSwapGuard.unacceptable(bytes);
            }
            byte[] original = redefined == null ? bytes : ParameterNames.restore(redefined, bytes);
            byte[] woven =
                    redefined != null && redefined == refused ? null : weave(name, loader, redefined, domain, original);
            if (woven == null && original == bytes) {
                return null;
            }
            hotSwaps.noteWoven(loader, name, bytes, redefined == null);
            return woven != null ? woven : original;
        } catch (RuntimeException | LinkageError e) {
            ThreadHookState.report(e);
            return null;
        } finally {
            thread[ThreadHookState.BUSY] = busy;
        }
    }

    private boolean isAgentThread() {
        return Thread.currentThread().equals(agentThread);
    }

    private byte @Nullable [] weave(
            String name,
            @Nullable ClassLoader loader,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        JavaType type = null;
        List<Choice> choices = new ArrayList<>();
        for (WeaveRule rule : rules) {
            if (reaches(rule, name, loader)) {
                if (type == null) {
                    type = redefined != null
                            ? new TypeResolver().of(redefined, bytes)
                            : new TypeResolver().of(bytes, loader, domain);
                }
                if (rule.concerns(type)) {
                    while (rule.learn(type)) {
                        onRuleGrown.run();
                    }
                    choices.addAll(choose(rule, type));
                }
            }
        }
        if (type != null && !choices.isEmpty()) {
            return weave(type, choices, bytes);
        } else if (redefined != null && isAgentThread()) {
            // Someone else's change may fail. The entry then makes sure that the class is still restored later.
            wovenClasses.put(loader, name, null);
        }
        return null;
    }

    private byte @Nullable [] weave(JavaType type, List<Choice> choices, byte[] bytes) {
        List<Integer> ids = new ArrayList<>();
        try {
            Entry old = wovenClasses.get(type.loader(), type.name());
            if (wovenClasses.hookCount() - (old == null ? 0 : old.ids().size()) + choices.size()
                    > WeavingEngine.MAX_METHODS) {
                throw new WeaveException(OVER_LIMIT);
            }
            Map<String, List<EntryHook>> sites = merge(choices);
            byte[] woven = Weaver.weave(bytes, (access, method, descriptor) -> {
                List<HookAdvice> advice = new ArrayList<>();
                for (EntryHook site : sites.getOrDefault(method + descriptor, List.of())) {
                    int id = table.add(site);
                    ids.add(id);
                    advice.add(new HookAdvice(id, site));
                }
                return advice;
            });
            wovenClasses.put(type.loader(), type.name(), new Entry(type.name(), choices, ids, null));
            return woven;
        } catch (WeaveException e) {
            ids.forEach(table::remove);
            wovenClasses.put(type.loader(), type.name(), new Entry(type.name(), choices, List.of(), e.getMessage()));
            return null;
        }
    }

    /** A method's own span goes innermost, so that a ready span on the same method is its parent. */
    private static Map<String, List<EntryHook>> merge(List<Choice> choices) {
        Map<String, List<EntryHook>> byMethod = new HashMap<>();
        for (Choice choice : choices) {
            List<EntryHook> sites = byMethod.computeIfAbsent(choice.method(), unused -> new ArrayList<>());
            EntryHook site = choice.site();
            EntryHook merged = sites.isEmpty() ? null : sites.get(0).merge(site);
            if (merged != null) {
                sites.set(0, merged);
            } else {
                sites.add(site.merge(site) != null ? 0 : sites.size(), site);
            }
        }
        return byMethod;
    }
}

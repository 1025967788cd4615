package dev.telltale.internal.agent.weave;

import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.code.Method;
import dev.telltale.internal.agent.code.Origin;
import dev.telltale.internal.agent.code.Types;
import dev.telltale.internal.agent.hook.Guard;
import dev.telltale.internal.agent.hook.HookAdvice;
import dev.telltale.internal.agent.hook.HookTable;
import dev.telltale.internal.agent.hook.Site;
import dev.telltale.internal.agent.weave.Ledger.Choice;
import dev.telltale.internal.agent.weave.Ledger.Entry;
import dev.telltale.internal.weaver.WeaveException;
import dev.telltale.internal.weaver.Weaver;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Weaves a class from its original bytes, for all the rules in force. With no rule for it, the original is back. */
final class Transformer implements ClassFileTransformer {
    volatile List<Rule> rules = List.of();
    /** A class that the JVM would not take in its woven form. */
    volatile @Nullable Class<?> refused;

    private final HookTable table;
    private final Ledger ledger;
    private final Runnable onRuleGrown;

    Transformer(HookTable table, Ledger ledger, Runnable onRuleGrown) {
        this.table = table;
        this.ledger = ledger;
        this.onRuleGrown = onRuleGrown;
    }

    static boolean reaches(Rule rule, String name, @Nullable ClassLoader loader) {
        return !Origin.isFoundation(name) && (!Origin.isJdk(loader) || rule.reachesJdk(name));
    }

    static List<Choice> choose(Rule rule, JavaType type) {
        List<Choice> choices = new ArrayList<>();
        for (Method method : type.methods()) {
            Site site = method.hasBody() ? rule.select(type, method) : null;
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
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        @Nullable Object[] thread = Guard.thread();
        Object busy = thread[Guard.BUSY];
        thread[Guard.BUSY] = thread;
        try {
            String name = internalName == null ? "" : internalName.replace('/', '.');
            if (Origin.isOurs(name, loader)) {
                return null;
            }
            byte[] original = redefined == null ? bytes : ParameterNames.restore(redefined, bytes);
            byte[] woven =
                    redefined != null && redefined == refused ? null : weave(name, loader, redefined, domain, original);
            return woven != null || original == bytes ? woven : original;
        } catch (RuntimeException | LinkageError e) {
            Guard.report(e);
            return null;
        } finally {
            thread[Guard.BUSY] = busy;
        }
    }

    private byte @Nullable [] weave(
            String name,
            @Nullable ClassLoader loader,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        JavaType type = null;
        List<Choice> choices = new ArrayList<>();
        for (Rule rule : rules) {
            if (reaches(rule, name, loader)) {
                if (type == null) {
                    type = redefined != null ? new Types().of(redefined, bytes) : new Types().of(bytes, loader, domain);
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
        } else if (redefined != null) {
            ledger.put(loader, name, null);
        }
        return null;
    }

    private byte @Nullable [] weave(JavaType type, List<Choice> choices, byte[] bytes) {
        List<Integer> ids = new ArrayList<>();
        try {
            Entry old = ledger.get(type.loader(), type.name());
            if (ledger.sites() - (old == null ? 0 : old.ids().size()) + choices.size() > Loom.MAX_METHODS) {
                throw new WeaveException("it would pass the limit of " + Loom.MAX_METHODS + " woven methods");
            }
            Map<String, List<Site>> sites = merge(choices);
            byte[] woven = Weaver.weave(bytes, (access, method, descriptor) -> {
                List<HookAdvice> advice = new ArrayList<>();
                for (Site site : sites.getOrDefault(method + descriptor, List.of())) {
                    int id = table.add(site);
                    ids.add(id);
                    advice.add(new HookAdvice(id, site));
                }
                return advice;
            });
            ledger.put(type.loader(), type.name(), new Entry(type.name(), choices, ids, null));
            return woven;
        } catch (WeaveException e) {
            ids.forEach(table::remove);
            ledger.put(type.loader(), type.name(), new Entry(type.name(), choices, List.of(), e.getMessage()));
            return null;
        }
    }

    /** A method's own span goes innermost, so that a ready span on the same method is its parent. */
    private static Map<String, List<Site>> merge(List<Choice> choices) {
        Map<String, List<Site>> byMethod = new HashMap<>();
        for (Choice choice : choices) {
            List<Site> sites = byMethod.computeIfAbsent(choice.method(), unused -> new ArrayList<>());
            Site site = choice.site();
            Site merged = sites.isEmpty() ? null : sites.get(0).merge(site);
            if (merged != null) {
                sites.set(0, merged);
            } else {
                sites.add(site.merge(site) != null ? 0 : sites.size(), site);
            }
        }
        return byMethod;
    }
}

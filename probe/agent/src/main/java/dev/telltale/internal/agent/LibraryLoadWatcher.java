package dev.telltale.internal.agent;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.HookAdvice;
import dev.telltale.internal.agent.hook.HookTable;
import dev.telltale.internal.agent.start.AgentInstance;
import dev.telltale.internal.agent.start.AgentLoader;
import dev.telltale.internal.agent.start.AgentMain;
import dev.telltale.internal.agent.start.HostLibrary;
import dev.telltale.internal.weaver.Weaver;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Notices when the program loads its own copy of the library, and switches the agent to that copy before it is used. */
final class LibraryLoadWatcher implements ClassFileTransformer {
    private static final String PROBE = HostLibrary.PROBE.replace('.', '/');

    private final AgentInstance instance;
    private final Supplier<HookTable> hooks;
    private final String mainClass;

    /** If {@code mainClass} is not empty, the start of its main method also triggers the switch. */
    LibraryLoadWatcher(AgentInstance instance, Supplier<HookTable> hooks, String mainClass) {
        this.instance = instance;
        this.hooks = hooks;
        this.mainClass = mainClass.replace('.', '/');
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        boolean isProbe = PROBE.equals(name);
        if ((!isProbe && !mainClass.equals(name)) || redefined != null || loader instanceof AgentLoader) {
            return null;
        }
        EntryHook site = new EntryHook() {
            @Override
            protected @Nullable ExitHook enter(
                    @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
                AgentMain.switchToHostLibrary(instance, loader);
                return null;
            }

            @Override
            public boolean wantsArguments() {
                return false;
            }
        };
        hooks.get().set(HookTable.ARRIVAL, site);
        String entry = isProbe ? "startAsConfigured" : "main";
        return Weaver.weave(
                bytes,
                (access, method, descriptor) ->
                        method.equals(entry) ? List.of(new HookAdvice(HookTable.ARRIVAL, site)) : List.of());
    }
}

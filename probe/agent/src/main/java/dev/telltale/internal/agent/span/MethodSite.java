package dev.telltale.internal.agent.span;

import dev.telltale.Event;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.agent.reactive.ReactiveScopes;
import dev.telltale.internal.span.SpanHandle;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A traced method. However many traces want it, a call makes one span. */
public final class MethodSite extends EntryHook {
    private static final String TRACED_AS = "Traced as ";
    private static final String UNASKED = "A call of this method";

    final TracedMethod method;
    private final CaptureOptions[] captures;
    private final boolean args;
    private final boolean result;
    private final PublisherCalls publisherCalls = new PublisherCalls(this);
    private @Nullable SpanHandle handle;

    public MethodSite(TracedMethod method, CaptureOptions... captures) {
        this.method = method;
        this.captures = captures;
        boolean anyArgs = false;
        boolean anyResult = false;
        for (CaptureOptions capture : captures) {
            anyArgs |= capture.args();
            anyResult |= capture.result();
        }
        this.args = anyArgs;
        this.result = anyResult && !method.isVoid();
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object continuation = method.suspends() ? arguments[arguments.length - 1] : null;
        if (continuation != null && Continuations.isResuming(continuation)) {
            return SuspendingCall.resume(thread, continuation);
        }
        OpenCall caller = (OpenCall) thread[ThreadHookState.CALLER];
        ProxyCall proxyCall = caller == null ? null : caller.proxyCall();
        if (!handle().enabled() || (proxyCall != null && proxyCall.arrivesAt(method))) {
            return null;
        }
        boolean publishes = method.publisher() != PublisherResult.NONE;
        if (publishes && !method.proxy() && ReactiveScopes.arrivesAt(method.span())) {
            return null;
        }
        int callersDepth = caller == null ? 0 : caller.depthLeft();
        int depth = Math.max(0, callersDepth - 1);
        boolean always = false;
        boolean filtered = false;
        boolean followed = false;
        for (CaptureOptions capture : captures) {
            if (capture.targets(self)) {
                depth = Math.max(depth, capture.depth());
                always |= capture.filter() == null;
                filtered |= capture.filter() != null;
            } else {
                followed |= capture.followed() && callersDepth > 0;
            }
        }
        if (!always && !filtered && !followed) {
            return null;
        }
        Object named = args && (always || filtered) ? byName(arguments) : null;
        if (publishes) {
            // Its outcome comes on another thread, so it is always sent, and the console applies the filter.
            OpenCall publishing = new PublisherCall(this, caller, depth, named);
            thread[ThreadHookState.CALLER] = publishing;
            return publishing;
        }
        FilteredCall holder = followed && caller instanceof FilteredCall outer && !outer.isStartSent() ? outer : null;
        SuspendingCall suspending = continuation == null ? null : new SuspendingCall(continuation);
        OpenCall call = always || (followed && holder == null)
                ? new UnfilteredCall(this, caller, depth, named)
                : new FilteredCall(this, caller, depth, named == null ? null : CapturedValue.of(named), self, holder);
        thread[ThreadHookState.CALLER] = call;
        if (suspending == null) {
            return call;
        }
        arguments[arguments.length - 1] = suspending.start(thread, call);
        return suspending;
    }

    @Nullable
    ProxyCall newProxyCall() {
        return method.proxy() ? new ProxyCall(method.span()) : null;
    }

    PublisherCalls publisherCalls() {
        return publisherCalls;
    }

    @Override
    public boolean replacesResult() {
        return method.publisher() == PublisherResult.OBSERVABLE;
    }

    /** Whether the outcome passes the filter of any trace of this receiver. */
    boolean wants(@Nullable Object self, Event outcome) {
        for (CaptureOptions capture : captures) {
            Predicate<Event> filter = capture.filter();
            if (filter != null && capture.targets(self) && filter.test(outcome)) {
                return true;
            }
        }
        return false;
    }

    /** Looked up on first use, because the registry's lock must not be taken while a class is being loaded. */
    SpanHandle handle() {
        SpanHandle known = handle;
        if (known == null) {
            known = SpanHandle.declare(method.span(), method.source());
            describe(known);
            handle = known;
        }
        return known;
    }

    @Override
    public void prepare() {
        handle();
    }

    @Override
    public boolean wantsArguments() {
        return args || method.suspends();
    }

    @Override
    public int replacedLastArgumentSlot() {
        return method.continuationSlot();
    }

    /** Whether arguments are copied although their names are unknown, so that none can be masked by its name. */
    public boolean copiesUnnamedArguments() {
        return args && !method.namesKnown();
    }

    @Override
    public boolean wantsResult() {
        return result;
    }

    @Override
    public String spanName() {
        return method.proxy() ? "" : method.span();
    }

    @Override
    public boolean isFollowed() {
        return Arrays.stream(captures).allMatch(CaptureOptions::followed);
    }

    @Override
    public @Nullable EntryHook merge(EntryHook other) {
        if (!(other instanceof MethodSite site)) {
            return null;
        }
        CaptureOptions[] both = Arrays.copyOf(captures, captures.length + site.captures.length);
        System.arraycopy(site.captures, 0, both, captures.length, site.captures.length);
        return new MethodSite(args ? method : site.method, both);
    }

    /** Whether a span with this description is one that the agent makes for a method. */
    public static boolean describesWovenMethod(String description) {
        return description.startsWith(TRACED_AS) || description.equals(UNASKED);
    }

    /** A console recognises its trace's spans by this description, which it gets before the first span. */
    private void describe(SpanHandle type) {
        String old = type.stopEvent().description().text();
        Set<String> targets = new LinkedHashSet<>();
        for (CaptureOptions capture : captures) {
            targets.add(capture.target());
        }
        targets.remove("");
        if (!targets.isEmpty()
                && !List.of(old.replace(TRACED_AS, "").split(", ")).containsAll(targets)) {
            type.describe(TRACED_AS + String.join(", ", targets));
        } else if (old.isEmpty()) {
            type.describe(UNASKED);
        }
    }

    /** By name, so that a parameter called {@code password} is masked. */
    private Map<String, @Nullable Object> byName(@Nullable Object[] arguments) {
        Map<String, @Nullable Object> named = new LinkedHashMap<>();
        for (int i = 0; i < method.parameters().size(); i++) {
            named.put(method.parameters().get(i), arguments[i]);
        }
        return named;
    }
}

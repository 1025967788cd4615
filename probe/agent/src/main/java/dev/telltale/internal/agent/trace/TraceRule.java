package dev.telltale.internal.agent.trace;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.span.AsyncProxies;
import dev.telltale.internal.agent.span.CaptureOptions;
import dev.telltale.internal.agent.span.MethodSite;
import dev.telltale.internal.agent.span.ResumeSite;
import dev.telltale.internal.agent.span.TracedMethod;
import dev.telltale.internal.agent.weave.WeaveRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The rule of one {@code trace} command. */
final class TraceRule implements WeaveRule {
    private final List<MethodPattern> targets;
    private final CaptureOptions capture;
    private final Callees callees = new Callees();

    /** By class and then method: the methods that a target inherits from a superclass that is not itself a target. */
    private final Map<String, Map<String, Map<MethodPattern, CaptureOptions>>> inherited = new ConcurrentHashMap<>();

    TraceRule(List<MethodPattern> targets, CaptureOptions capture) {
        this.targets = targets;
        this.capture = capture;
    }

    List<MethodPattern> targets() {
        return targets;
    }

    CaptureOptions capture() {
        return capture;
    }

    @Override
    public boolean reachesJdk(String className) {
        for (MethodPattern target : targets) {
            if (target.namesJdk()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean concerns(JavaType type) {
        for (MethodPattern target : targets) {
            if (target.concerns(type)) {
                return true;
            }
        }
        return inherited.containsKey(type.name()) || callees.concerns(type);
    }

    @Override
    public boolean learn(JavaType type) {
        if (type.isJdkProxy() || type.isGeneratedSubclass()) {
            return false;
        }
        boolean coversMore = false;
        for (MethodPattern target : targets) {
            if (!target.method().text().equals("*") && target.concerns(type)) {
                coversMore |= learnInherited(target, type);
            }
        }
        for (DeclaredMethod method : capture.depth() == 0 ? List.<DeclaredMethod>of() : type.methods()) {
            int depth = captures(type, method).isEmpty() ? callees.depthLeft(type, method) : capture.depth();
            if (depth > 0 && method.hasBody()) {
                coversMore |= callees.addCallsOf(type, method, depth - 1);
            }
        }
        return coversMore;
    }

    @Override
    public @Nullable EntryHook select(JavaType type, DeclaredMethod method) {
        if (method.name().endsWith(ResumeSite.SUFFIX)) {
            return isBodyOfSelected(type, method) ? new ResumeSite() : null;
        }
        List<CaptureOptions> captures = captures(type, method);
        if (callees.depthLeft(type, method) >= 0) {
            captures.add(CaptureOptions.FOLLOWED);
        }
        return captures.isEmpty() || AsyncProxies.target(type, method) != null
                ? null
                : new MethodSite(
                        TracedMethod.of(type, method, capture.args()), captures.toArray(new CaptureOptions[0]));
    }

    /** Whether a {@code $suspendImpl} method holds the body of a function that this rule selects. */
    private boolean isBodyOfSelected(JavaType type, DeclaredMethod body) {
        String name = body.name().substring(0, body.name().length() - ResumeSite.SUFFIX.length());
        String receiver = "(L" + type.name().replace('.', '/') + ";";
        for (DeclaredMethod function : type.methods()) {
            if (function.name().equals(name)
                    && body.descriptor().equals(receiver + function.descriptor().substring(1))) {
                return select(type, function) != null;
            }
        }
        return false;
    }

    /** The options of the targets that match the method. Empty if it is only a callee of one, or not traced. */
    private List<CaptureOptions> captures(JavaType type, DeclaredMethod method) {
        for (MethodPattern target : targets) {
            if (target.covers(type, method)) {
                return new ArrayList<>(List.of(capture.forTarget(target.text())));
            }
        }
        return new ArrayList<>(inherited
                .getOrDefault(type.name(), Map.of())
                .getOrDefault(method.key(), Map.of())
                .values());
    }

    private boolean learnInherited(MethodPattern target, JavaType type) {
        boolean coversMore = false;
        for (JavaType base : type.lineage()) {
            if ((base.isJdk() && !target.namesJdk()) || target.concerns(base)) {
                continue;
            }
            for (DeclaredMethod method : base.methods()) {
                if (method.hasBody() && target.covers(type, method) && base.equals(type.declarer(method))) {
                    Map<MethodPattern, CaptureOptions> byTarget = inherited
                            .computeIfAbsent(base.name(), unused -> new ConcurrentHashMap<>())
                            .computeIfAbsent(method.key(), unused -> new ConcurrentHashMap<>());
                    coversMore |= byTarget.putIfAbsent(
                                    target, capture.forTarget(target.text()).onlyFor(target.receivers()))
                            == null;
                }
            }
        }
        return coversMore;
    }
}

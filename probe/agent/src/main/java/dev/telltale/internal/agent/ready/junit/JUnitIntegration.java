package dev.telltale.internal.agent.ready.junit;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The JUnit Platform. Every engine reports each test to the launcher, on the test's thread. Jupiter does some work before
 * it reports, and runs classes in parallel, so its phases have hooks of their own.
 */
public final class JUnitIntegration {
    public static final Integration INTEGRATION =
            new Integration("junit", "JUnit Platform", IntegrationKind.TESTS, JUnitIntegration::install);

    private static final String LISTENER = "org.junit.platform.launcher.core.ExecutionListenerAdapter";
    private static final String CLASS = "org.junit.jupiter.engine.descriptor.ClassBasedTestDescriptor";
    private static final String METHOD = "org.junit.jupiter.engine.descriptor.TestMethodTestDescriptor";

    /** Leaves out the bridge methods, which take the platform's type. */
    private static final String OF_JUPITER = "(Lorg/junit/jupiter/";

    private static final ReflectiveMethod COLLECTOR = new ReflectiveMethod("getThrowableCollector", 0);
    private static final ReflectiveMethod IS_EMPTY = new ReflectiveMethod("isEmpty", 0);
    private static final ReflectiveMethod RESULT = new ReflectiveMethod("toTestExecutionResult", 0);

    private final TestSpans spans = new TestSpans();

    private JUnitIntegration() {}

    private static void install(IntegrationSetup setup) {
        JUnitIntegration junit = new JUnitIntegration();
        setup.onStop(junit.spans::stop);
        setup.weave(junit.rule());
    }

    private MethodMatchRule rule() {
        return new MethodMatchRule()
                .addOwn(LISTENER, HookAction.spanHook(spans.run, this::started), "executionStarted(")
                .addOwn(LISTENER, HookAction.hook(this::skipped), "executionSkipped(")
                .addOwn(LISTENER, HookAction.hook(this::finished), "executionFinished(")
                .addOwn(CLASS, HookAction.hook(this::preparesClass), "prepare" + OF_JUPITER)
                .addOwn(CLASS, HookAction.hook(this::runsBeforeAll), "before" + OF_JUPITER)
                .addOwn(CLASS, HookAction.hook(this::runsAfterAll), "after" + OF_JUPITER)
                .addOwn(METHOD, HookAction.hook(this::makesInstance), "prepare" + OF_JUPITER);
    }

    /** The span starts after the listeners have run and ends before they run again, so their work is not the test's. */
    private ExitHook started(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        return (same, result, error) -> spans.started(node(arguments[0]));
    }

    private @Nullable ExitHook skipped(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        spans.skipped(node(arguments[0]));
        return null;
    }

    private @Nullable ExitHook finished(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        spans.finished(node(arguments[0]), arguments[1]);
        return null;
    }

    private @Nullable ExitHook preparesClass(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        spans.preparesClass(node(self));
        return (same, result, error) -> {
            if (error != null) {
                spans.end(node(self), error);
            }
        };
    }

    /** Jupiter does not throw what a {@code @BeforeAll} method threw. It keeps it in the context. */
    private ExitHook runsBeforeAll(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        return (same, result, error) -> spans.end(
                node(self), error != null ? error : TestSpans.failure(RESULT.call(COLLECTOR.call(arguments[0]))));
    }

    private @Nullable ExitHook runsAfterAll(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        // After a failed set-up, the class's result would blame the tear-down too.
        if (Objects.equals(IS_EMPTY.call(COLLECTOR.call(arguments[0])), true)) {
            spans.tearsDown(node(self));
        }
        return null;
    }

    private @Nullable ExitHook makesInstance(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        return spans.makesInstance(node(self));
    }

    private static TestNode node(@Nullable Object descriptor) {
        return new TestNode(Objects.requireNonNull(descriptor));
    }
}

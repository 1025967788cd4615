package dev.telltale.internal.agent.ready.junit;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.integration.ThreadBoundSpan;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import dev.telltale.internal.value.DescribedFailure;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The spans of a test run. Each test is a root, and so is the work of a container before its first test and after its last.
 * No span covers a whole class, so no time is counted twice.
 */
final class TestSpans {
    private static final ReflectiveMethod STATUS = new ReflectiveMethod("getStatus", 0);
    private static final ReflectiveMethod THROWABLE = new ReflectiveMethod("getThrowable", 0);

    final SpanHandle run = declare("test.run", "A test, with what runs before and after each test");
    private final SpanHandle setUp =
            declare("test.setup", "Work before a class's or method's tests, or a new test instance");
    private final SpanHandle tearDown = declare("test.teardown", "Work after a class's last test");

    /** By descriptor. One span at most is open for each. */
    private final Map<Object, ThreadBoundSpan> open = Collections.synchronizedMap(new IdentityHashMap<>());

    /** The classes whose tear-down begins when their last child has ended. */
    private final WeakTable<Countdown> countdowns = new WeakTable<>();

    /** The classes whose engine says itself when set-up and tear-down begin. */
    private final WeakTable<Boolean> prepared = new WeakTable<>();

    private volatile boolean stopped;

    private record Countdown(long threadId, AtomicInteger childrenLeft) {}

    TestSpans() {
        run.describeMetadata("test", "Its display name")
                .describeMetadata("outcome", "passed, failed, or aborted by an assumption");
    }

    /** Jupiter is about to prepare a class, before it reports the start. */
    void preparesClass(TestNode node) throws ReflectiveOperationException {
        prepared.put(node.descriptor(), true);
        endParentsSetUp(node);
        begin(node, setUp, " (set-up)");
    }

    /** Jupiter is about to make a test's instance, before it reports the start. Spring's context starts here. */
    @Nullable
    ExitHook makesInstance(TestNode node) throws ReflectiveOperationException {
        endParentsSetUp(node);
        if (!setUp.enabled()) {
            return null;
        }
        LiveSpan span =
                root(setUp, node, node.shortClassName() + " (new instance)").start();
        return (thread, result, error) -> span.endAt(error, System.nanoTime());
    }

    void tearsDown(TestNode node) throws ReflectiveOperationException {
        end(node, null);
        begin(node, tearDown, " (tear-down)");
    }

    void started(TestNode node) throws ReflectiveOperationException {
        endParentsSetUp(node);
        if (node.isTest()) {
            if (run.enabled()) {
                keep(node, root(run, node, node.route()).with("test", node.displayName()));
            }
        } else if (node.makesTests()) {
            begin(node, setUp, " (set-up)");
        } else if (node.isClass() && prepared.remove(node.descriptor()) == null) {
            countdowns.put(
                    node.descriptor(),
                    new Countdown(Thread.currentThread().getId(), new AtomicInteger(node.childCount())));
            begin(node, setUp, " (set-up)");
        }
    }

    void skipped(TestNode node) throws ReflectiveOperationException {
        endParentsSetUp(node);
        end(node, null);
        countDown(node);
    }

    /** Takes a {@code TestExecutionResult}. */
    void finished(TestNode node, @Nullable Object result) throws ReflectiveOperationException {
        long endNanos = System.nanoTime();
        ThreadBoundSpan span = open.remove(node.descriptor());
        if (span != null) {
            String outcome = switch (String.valueOf(STATUS.call(result))) {
                case "FAILED" -> "failed";
                case "ABORTED" -> "aborted";
                default -> "passed";
            };
            span.endAt(failure(result), endNanos, node.isTest() ? Map.of("outcome", outcome) : Map.of());
        }
        countDown(node);
    }

    void end(TestNode node, @Nullable Throwable error) {
        ThreadBoundSpan span = open.remove(node.descriptor());
        if (span != null) {
            span.end(error);
        }
    }

    void stop() {
        stopped = true;
        synchronized (open) {
            open.values().forEach(span -> span.abandon("instrumentation switched off", System.nanoTime()));
            open.clear();
        }
    }

    private void countDown(TestNode child) throws ReflectiveOperationException {
        TestNode parent = child.parent();
        Countdown countdown = parent == null ? null : countdowns.get(parent.descriptor());
        if (parent != null
                && countdown != null
                && countdown.childrenLeft.decrementAndGet() == 0
                && countdown.threadId == Thread.currentThread().getId()) {
            tearsDown(parent);
        }
    }

    private void endParentsSetUp(TestNode node) throws ReflectiveOperationException {
        TestNode parent = node.parent();
        // In some engines a test has tests inside it.
        if (parent != null && !parent.isTest()) {
            end(parent, null);
        }
    }

    private void begin(TestNode container, SpanHandle type, String phase) throws ReflectiveOperationException {
        if (type.enabled() && !open.containsKey(container.descriptor())) {
            keep(container, root(type, container, container.route() + phase));
        }
    }

    private void keep(TestNode node, LiveSpan unstarted) {
        open.put(node.descriptor(), new ThreadBoundSpan(unstarted));
        if (stopped) {
            stop();
        }
    }

    private static LiveSpan root(SpanHandle type, TestNode node, String route) throws ReflectiveOperationException {
        LiveSpan span = type.newSpan().link(SpanLink.to(null)).with("route", route);
        String className = node.className();
        return className.isEmpty() ? span : span.with("class", className);
    }

    /** Why a {@code TestExecutionResult} has failed. Null if it passed, or was aborted by an assumption. */
    static @Nullable Throwable failure(@Nullable Object result) throws ReflectiveOperationException {
        if (!String.valueOf(STATUS.call(result)).equals("FAILED")) {
            return null;
        }
        return THROWABLE.call(result) instanceof Optional<?> thrown && thrown.orElse(null) instanceof Throwable error
                ? error
                : new DescribedFailure("TestFailed", "The test failed");
    }

    private static SpanHandle declare(String prefix, String description) {
        SpanHandle type = SpanHandle.declare(prefix, "telltale-agent");
        type.describe(description)
                .describeMetadata("route", "The class, and the method or the phase")
                .describeMetadata("class", "The full name of the test's class");
        return type;
    }
}

package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.TaskScope;
import dev.telltale.internal.context.ThreadState;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each Kotlin coroutine inside its own span, on whichever thread it is resumed and whoever resumes it. Nothing is
 * added to the coroutine: its parent is found through its chain of callers, which ends at the job that was launched.
 */
public final class CoroutineTracker {
    private static final String COROUTINES = "kotlinx.coroutines.";
    private static final int MAX_STEPS = 512;
    /** In a deeper recursion, the search jumps to the enclosing job. */
    private static final int MAX_FRAMES = 64;

    /** Their callers take no result from them. */
    private static final Set<String> WITHOUT_RESULT = Set.of(
            COROUTINES + "StandaloneCoroutine",
            COROUTINES + "LazyStandaloneCoroutine",
            COROUTINES + "channels.ActorCoroutine",
            COROUTINES + "channels.LazyActorCoroutine");

    /** These launch a coroutine for each request, which is that request's own work. */
    private static final List<String> SERVERS = List.of("io.ktor.server.", "io.grpc.kotlin.");

    private static final ReflectiveMethod CONTEXT = new ReflectiveMethod("getContext", 0);
    private static final ReflectiveMethod ELEMENT = new ReflectiveMethod("get", 1);
    private static final ReflectiveMethod PARENT_JOB = new ReflectiveMethod("getParent", 0);
    private static final ReflectiveMethod JOIN = new ReflectiveMethod("join", 1);
    private static final ReflectiveField CALLER_OF_SCOPE = new ReflectiveField("uCont");

    /** By a class of the program: the key of the job in a coroutine's context, if it can see kotlinx.coroutines. */
    private static final ClassValue<Optional<Object>> JOB_KEYS = new ClassValue<>() {
        @Override
        protected Optional<Object> computeValue(Class<?> type) {
            try {
                Class<?> job = Class.forName(COROUTINES + "Job", false, type.getClassLoader());
                return Optional.of(job.getField("Key").get(null));
            } catch (ReflectiveOperationException absent) {
                return Optional.empty();
            }
        }
    };

    /** By job, for those that were launched inside a span. */
    private final WeakTable<CoroutineLaunch> launches = new WeakTable<>();

    /** A job is about to start. It may run its first part at once, on this thread. */
    public @Nullable ExitHook launch(@Nullable Object[] thread, Object job, @Nullable Object block)
            throws ReflectiveOperationException {
        @Nullable Object[] state = ThreadState.get();
        SpanScope top = ThreadState.top(state);
        // Asking for the current scope would send a call that a filter holds back.
        FilteredCall heldBack = thread[ThreadHookState.CALLER] instanceof FilteredCall call
                        && !call.isStartSent()
                        && top != null
                        && top.id() == call.id()
                ? call
                : null;
        SpanScope scope = heldBack != null ? top : ThreadState.current(state);
        if (scope == null || scope.id() == 0) {
            return null;
        }
        CoroutineLaunch launch = new CoroutineLaunch(SpanLink.to(scope), lease(thread, scope, job, block), heldBack);
        launches.put(job, launch);
        return new CoroutineRun(thread, this, launch);
    }

    /** Kotlin is about to go on with this continuation, and then with its callers. */
    public @Nullable ExitHook resume(@Nullable Object[] thread, Object continuation)
            throws ReflectiveOperationException {
        CoroutineParent parent = parentOf(continuation);
        if (parent == null || (parent.equals(CoroutineParent.NONE) && ThreadState.top(ThreadState.get()) == null)) {
            return null;
        }
        return new CoroutineRun(thread, this, parent);
    }

    /** The running coroutine asks a channel or a shared flow for a message. */
    public static @Nullable ExitHook receive(@Nullable Object[] thread, Object source) {
        CoroutineRun run = CoroutineRun.current(thread);
        if (run == null) {
            return null;
        } else if (source.getClass().getName().equals(COROUTINES + "channels.ProducerCoroutine")) {
            return run.readOwnChannel();
        }
        run.receive();
        return null;
    }

    private @Nullable CoroutineLease lease(
            @Nullable Object[] thread, SpanScope scope, Object job, @Nullable Object block)
            throws ReflectiveOperationException {
        SpanScope root = Objects.requireNonNullElse(scope.localRoot(), scope);
        CoroutineParent waiting = parentOf(parentJob(job));
        if (waiting != null && root.equals(waiting.root())) {
            return waiting.lease();
        }
        // A coroutine that launches its own successor must not renew its lease.
        CoroutineLease inherited = CoroutineRun.lease(thread, root);
        if (inherited != null && root.isEnded()) {
            return inherited;
        }
        String type = job.getClass().getName();
        String code = block == null ? "" : block.getClass().getName();
        boolean ownThread = type.equals(COROUTINES + "BlockingCoroutine") && TaskScope.around(scope) != null;
        return new CoroutineLease(
                root,
                ownThread || (WITHOUT_RESULT.contains(type) && SERVERS.stream().noneMatch(code::startsWith)));
    }

    /**
     * Takes a continuation or a job. Returns null for a generator such as {@code sequence}, which is part of the code that
     * calls it.
     */
    @Nullable
    CoroutineParent parentOf(@Nullable Object start) throws ReflectiveOperationException {
        Object current = start;
        Object lastFrame = null;
        Object lastScope = null;
        int frames = 0;
        for (int step = 0; current != null && step < MAX_STEPS; step++) {
            if (Continuations.listener(current) instanceof SuspendingCall call) {
                return call;
            }
            Object caller = frames < MAX_FRAMES ? Continuations.caller(current) : null;
            if (caller != null) {
                lastFrame = current;
                frames++;
                current = caller;
                continue;
            }
            if (CALLER_OF_SCOPE.existsOn(current)) {
                lastScope = current;
                current = CALLER_OF_SCOPE.get(current);
            } else if (isJob(current)) {
                return Objects.requireNonNullElse(launches.get(current), CoroutineParent.NONE);
            } else if (lastFrame == null) {
                current = parentJob(lastScope);
            } else {
                // The chain goes through a library's own continuation, as in Ktor's pipeline.
                Object context = CONTEXT.call(lastFrame);
                if (context == null || context.getClass().getName().equals("kotlin.coroutines.EmptyCoroutineContext")) {
                    return null;
                }
                Optional<Object> key = JOB_KEYS.get(lastFrame.getClass());
                current = key.isPresent() ? ELEMENT.call(context, key.get()) : null;
            }
            lastFrame = null;
            frames = 0;
        }
        return CoroutineParent.NONE;
    }

    private static boolean isJob(Object candidate) {
        return JOIN.existsOn(candidate);
    }

    /** Null also before version 1.7, which does not tell. */
    private static @Nullable Object parentJob(@Nullable Object job) throws ReflectiveOperationException {
        return PARENT_JOB.existsOn(job) ? PARENT_JOB.call(job) : null;
    }
}

package dev.telltale.internal.agent.ready.async;

import dev.telltale.internal.agent.code.ClassOrigins;
import dev.telltale.internal.sample.ApplicationCode;
import java.security.CodeSource;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/** Looks at the stack to learn who has called a woven method of the JDK. Each look costs some microseconds. */
final class CallerCheck {
    private static final StackWalker WALKER = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    /** Classes that start a thread on behalf of their caller. */
    private static final List<String> THREAD_BUILDERS = List.of("java.lang.", "kotlin.concurrent.");

    private static final List<String> THREAD_PER_TASK_EXECUTORS = List.of(
            "java.util.concurrent.CompletableFuture$ThreadPerTaskExecutor",
            "java.util.concurrent.ThreadPerTaskExecutor",
            "jdk.internal.misc.ThreadFlock",
            "org.springframework.core.task.SimpleAsyncTaskExecutor");

    /** A library's loop that takes work is at the bottom of its task. Its pools of buffers and connections are used deeper. */
    private static final int MAX_LOOP_FRAMES = 3;

    private static final ClassValue<Boolean> IS_APPLICATION = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            if (isJdk(type)) {
                return false;
            }
            CodeSource source = type.getProtectionDomain().getCodeSource();
            return ApplicationCode.contains(type.getName(), source == null ? "" : String.valueOf(source.getLocation()));
        }
    };

    private CallerCheck() {}

    /** In {@code Thread.start}: whether the caller is the application, or an executor that starts a thread for each task. */
    static boolean startsThreadForOneTask() {
        return walk(callers -> {
            while (callers.hasNext()) {
                Class<?> caller = callers.next();
                if (!startsWithAny(caller, THREAD_BUILDERS) && !Thread.class.isAssignableFrom(caller)) {
                    return IS_APPLICATION.get(caller) || startsWithAny(caller, THREAD_PER_TASK_EXECUTORS);
                }
            }
            return false;
        });
    }

    /** In a queue's method: whether the caller is the application, or the main loop of the task. */
    static boolean takesWork() {
        return walk(callers -> {
            Class<?> queue = callers.next();
            Class<?> caller = queue;
            while (callers.hasNext() && (caller.isAssignableFrom(queue) || queue.isAssignableFrom(caller))) {
                caller = callers.next();
            }
            if (isJdk(caller) || IS_APPLICATION.get(caller)) {
                // A completion service, for example, takes from a queue of its own.
                return !isJdk(caller);
            }
            for (int frames = 1; callers.hasNext() && frames <= MAX_LOOP_FRAMES; frames++) {
                caller = callers.next();
                if (isJdk(caller)) {
                    return caller == Thread.class || caller.getName().startsWith("java.util.concurrent.");
                } else if (IS_APPLICATION.get(caller)) {
                    return false;
                }
            }
            return !callers.hasNext();
        });
    }

    /** Gives the test the class of each frame, from the woven method outwards. */
    private static boolean walk(Predicate<Iterator<Class<?>>> test) {
        return WALKER.walk(frames -> test.test(frames.<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                .filter(type -> type.getClassLoader() != CallerCheck.class.getClassLoader())
                .iterator()));
    }

    private static boolean isJdk(Class<?> type) {
        return ClassOrigins.isJdk(type.getClassLoader());
    }

    private static boolean startsWithAny(Class<?> type, List<String> starts) {
        return starts.stream().anyMatch(type.getName()::startsWith);
    }
}

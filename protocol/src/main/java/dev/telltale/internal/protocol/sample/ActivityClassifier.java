package dev.telltale.internal.protocol.sample;

import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Tells what a thread is doing from its state and its innermost frames. The state alone does not say: a thread in a socket
 * read is RUNNABLE, and a parked one may wait for a lock, a pool, a socket or work.
 */
public final class ActivityClassifier {
    /** How many frames of the JDK and of libraries may lie between a wait and the frame that explains it. */
    private static final int MAX_WAIT_FRAMES = 16;

    private static final Pattern POOL_CLASS = Pattern.compile(".*(Pool|DataSource|ConcurrentBag).*");
    private static final Pattern POOL_METHOD =
            Pattern.compile("(?i).*(borrow|acquire|lease|checkout|connection|takeLast|pollLast|awaitAvailable).*");
    private static final Pattern EXECUTOR_CLASS = Pattern.compile(".*(Thread|Worker|ForkJoin|Executor).*");

    private ActivityClassifier() {}

    /** @param stillNanos for how long the thread has used no processor time */
    public static Activity classify(Thread.State state, CallStack stack, long stillNanos) {
        if (stack.isEmpty()) {
            return Activity.IDLE;
        }
        Activity activity = switch (state) {
            case BLOCKED -> isObjectWait(stack.top()) ? waiting(stack) : Activity.LOCK;
            case WAITING, TIMED_WAITING -> waiting(stack);
            case RUNNABLE -> stack.top().line() == CodeLocation.NATIVE ? inNative(stack, stillNanos) : Activity.RUNNING;
            case NEW, TERMINATED -> Activity.IDLE;
        };
        boolean waits = activity == Activity.NETWORK || activity == Activity.WAITING;
        return waits && isPollingKafka(stack) ? Activity.IDLE : activity;
    }

    /** A consumer that waits for records has no work, like a pool's thread that waits for a task. */
    private static boolean isPollingKafka(CallStack stack) {
        return stack.anyMatch(frame -> frame.method().equals("poll")
                && frame.className().equals("org.apache.kafka.clients.consumer.KafkaConsumer"));
    }

    /** A virtual thread's state and stack are read one after the other. Where they disagree, the stack decides. */
    public static Thread.State stateOfVirtualThread(Thread.State state, CallStack stack) {
        boolean parked = isObjectWait(stack.top())
                || inJdkFrames(
                        stack,
                        frame -> frame.className().equals("java.lang.VirtualThread")
                                && frame.method().startsWith("park"));
        return parked ? Thread.State.WAITING : state == Thread.State.BLOCKED ? state : Thread.State.RUNNABLE;
    }

    /** Whether a wait for a pool is one for a database connection, and not for some other permit. */
    public static boolean asksForConnection(CallStack stack) {
        return stack.anyMatch(frame -> frame.method().equals("getConnection"));
    }

    private static Activity inNative(CallStack stack, long stillNanos) {
        CodeLocation top = stack.top();
        String type = top.className();
        String method = top.method();
        if (isSelector(type, method) || method.startsWith("accept") || type.contains("WatchService")) {
            return isCalledByAcceptOrSelect(stack) ? Activity.IDLE : Activity.NETWORK;
        } else if (type.startsWith("java.net.") || type.startsWith("sun.nio.ch.")) {
            return isFileChannel(stack) ? Activity.FILE : isAccepting(stack) ? Activity.IDLE : Activity.NETWORK;
        } else if (type.startsWith("java.io.File")
                || type.equals("java.io.RandomAccessFile")
                || type.endsWith("FileSystem")
                || type.startsWith("sun.nio.fs.")
                || type.equals("java.nio.MappedMemoryUtils")) {
            // A read that never returns is one of a terminal or a pipe.
            boolean input = method.startsWith("read") && (stillNanos > 500_000_000 || isProcessPipe(stack));
            return input ? Activity.WAITING : Activity.FILE;
        } else if (isPark(top) || isObjectWait(top) || isSleep(top)) {
            // It has been woken, and has not got a processor yet.
            return waiting(stack);
        } else if (method.startsWith("waitFor")) {
            return Activity.IDLE;
        }
        return stillNanos > 500_000_000 ? Activity.WAITING : Activity.RUNNING;
    }

    private static Activity waiting(CallStack stack) {
        Activity found = Activity.WAITING;
        CallStack part = stack;
        for (int i = 0; i < MAX_WAIT_FRAMES && !part.isEmpty(); i++, part = part.caller()) {
            CodeLocation frame = part.top();
            if (frame.origin() != CodeLocation.Origin.JDK && isPool(frame) && found != Activity.LOCK) {
                return Activity.POOL;
            } else if (frame.isApplication()) {
                boolean bareTimedPark = i > 0 && found == Activity.WAITING && isBareTimedPark(stack);
                return bareTimedPark ? Activity.SLEEP : found;
            } else if (found == Activity.WAITING && frame.origin() == CodeLocation.Origin.JDK) {
                found = ofJdkWait(frame, stack);
            }
        }
        return found;
    }

    private static Activity ofJdkWait(CodeLocation frame, CallStack stack) {
        String type = frame.className();
        String method = frame.method();
        if (isSleep(frame)) {
            return Activity.SLEEP;
        } else if (type.startsWith("java.util.concurrent.locks.")
                && (method.startsWith("lock") || method.endsWith("Lock") || method.endsWith("LockInterruptibly"))) {
            return Activity.LOCK;
        } else if (type.equals("java.util.concurrent.Semaphore")) {
            // A library's own thread uses a semaphore to wait for work.
            return stack.toApplication().isEmpty() && !asksForConnection(stack) ? Activity.WAITING : Activity.POOL;
        } else if (type.startsWith("sun.nio.ch.")) {
            return isAccepting(stack) ? Activity.IDLE : Activity.NETWORK;
        } else if (type.startsWith("jdk.internal.net.http.") && !method.equals("run")) {
            return Activity.NETWORK;
        }
        boolean forWork = (type.startsWith("java.util.concurrent.")
                        && (type.contains("Queue") || type.contains("Deque"))
                        && (method.startsWith("take") || method.startsWith("poll")))
                || (type.equals("java.util.concurrent.ForkJoinPool") && method.equals("awaitWork"))
                || type.equals("java.util.TimerThread")
                || type.endsWith("ReferenceQueue");
        return forWork ? Activity.IDLE : Activity.WAITING;
    }

    private static boolean isPool(CodeLocation frame) {
        String simpleName = frame.className().substring(frame.className().lastIndexOf('.') + 1);
        return POOL_CLASS.matcher(simpleName).matches()
                && !EXECUTOR_CLASS.matcher(simpleName).matches()
                && (POOL_METHOD.matcher(frame.method()).matches()
                        || frame.method().equals("take")
                        || frame.method().equals("get"));
    }

    /** {@code LockSupport.parkNanos} called by the application itself is a sleep. */
    private static boolean isBareTimedPark(CallStack stack) {
        CallStack part = stack;
        while (!part.caller().isEmpty() && !part.caller().top().isApplication()) {
            part = part.caller();
        }
        return part.top().className().equals("java.util.concurrent.locks.LockSupport")
                && !part.top().method().equals("park");
    }

    private static boolean isSelector(String type, String method) {
        return type.contains("EPoll")
                || type.contains("KQueue")
                || type.contains("Selector")
                || type.endsWith("WEPoll")
                || type.endsWith("Iocp")
                || (type.startsWith("io.netty.channel.") && (method.contains("Wait") || method.contains("Enter")));
    }

    /** A client may use a selector to wait for one answer, and then the application is on the stack above a library. */
    private static boolean isCalledByAcceptOrSelect(CallStack stack) {
        CallStack site = stack.toApplication();
        return site.isEmpty()
                || stack.top().method().startsWith("accept")
                || stack.frames().subList(0, stack.depth() - site.depth()).stream()
                        .allMatch(frame -> frame.origin() == CodeLocation.Origin.JDK);
    }

    private static boolean isAccepting(CallStack stack) {
        return inJdkFrames(
                stack,
                frame -> frame.method().equals("accept") || frame.className().contains("Selector"));
    }

    private static boolean isFileChannel(CallStack stack) {
        return inJdkFrames(stack, frame -> frame.className().endsWith("FileChannelImpl"));
    }

    private static boolean isProcessPipe(CallStack stack) {
        return inJdkFrames(stack, frame -> frame.className().contains("Pipe"));
    }

    private static boolean inJdkFrames(CallStack stack, Predicate<CodeLocation> test) {
        for (CallStack part = stack;
                !part.isEmpty() && part.top().origin() == CodeLocation.Origin.JDK;
                part = part.caller()) {
            if (test.test(part.top())) {
                return true;
            }
        }
        return false;
    }

    private static boolean isSleep(CodeLocation frame) {
        return frame.className().equals("java.lang.Thread") && frame.method().startsWith("sleep");
    }

    private static boolean isPark(CodeLocation frame) {
        return frame.className().equals("jdk.internal.misc.Unsafe")
                && frame.method().equals("park");
    }

    private static boolean isObjectWait(CodeLocation frame) {
        return frame.className().equals("java.lang.Object") && frame.method().startsWith("wait");
    }
}

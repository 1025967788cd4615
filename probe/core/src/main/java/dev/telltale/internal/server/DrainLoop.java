package dev.telltale.internal.server;

import dev.telltale.internal.context.DaemonThreads;
import dev.telltale.internal.extension.ConsoleSession;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.handler.HandlerRegistry;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.stream.Clock;
import dev.telltale.internal.value.Throwables;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The drain thread's loop. It never blocks on a console: sockets are non-blocking, and commands run elsewhere. */
final class DrainLoop {
    private static final int MAX_CONSOLES = 32;
    private static final long HANDSHAKE_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final long IDLE_MILLIS = 2_000;
    private static final long UNWATCHED_MILLIS = 250;
    private static final long ROUND_MILLIS = 10;
    private static final long BUSY_ROUND_MILLIS = 2;
    private static final long BUSY_ROUND_BYTES = 256 << 10;
    /** At exit, other shutdown hooks may still emit. The probe waits until nothing was emitted for this long, up to a limit. */
    private static final long EXIT_QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private static final long EXIT_LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final long STOP_NANOS = TimeUnit.MILLISECONDS.toNanos(1_800);

    private final Selector selector = Selector.open();
    private final Thread thread = DaemonThreads.newThread("telltale", this::run);
    private final ThreadPoolExecutor commands = new ThreadPoolExecutor(
            0,
            1,
            2,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> DaemonThreads.newThread("telltale-commands", task));
    private final Broadcaster broadcast = new Broadcaster();
    private final List<ConsoleConnection> connections = new CopyOnWriteArrayList<>();
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final CountDownLatch consoleArrived = new CountDownLatch(1);

    private volatile @Nullable ListeningSocket listeningSocket;
    private volatile @Nullable ConsoleSession newestWatcher;
    private volatile boolean stopping;
    private volatile boolean exiting;
    private @Nullable Subscriber recorder;

    private long socketCheckedNanos = System.nanoTime();
    private long lastRoundBytes;

    DrainLoop() throws IOException {}

    void start() {

        thread.start();
    }

    void serve(ListeningSocket opened) throws IOException {
        opened.channel().register(selector, SelectionKey.OP_ACCEPT);
        listeningSocket = opened;
        selector.wakeup();
    }

    /** Returns once events are on, so that the recording has the program's first event. */
    void record(RecordingFile file) {
        CountDownLatch recording = new CountDownLatch(1);
        tasks.add(() -> {
            Subscriber subscriber = new Subscriber(file.channel());
            recorder = subscriber;
            broadcast.add(subscriber, true, true);
            recording.countDown();
        });
        selector.wakeup();
        // A thread that is already interrupted must wait too, or its first events would be lost.
        boolean interrupted = Thread.interrupted();
        await(recording, HANDSHAKE_NANOS);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    Optional<Path> socket() {
        ListeningSocket open = listeningSocket;
        return open == null || stopping ? Optional.empty() : Optional.of(open.path());
    }

    @Nullable
    ConsoleSession newestWatcher() {
        return newestWatcher;
    }

    void awaitConsole() {
        await(consoleArrived, Long.MAX_VALUE);
    }

    void stop(boolean atExit) {
        exiting = atExit;
        stopping = true;
        selector.wakeup();
        boolean interrupted = Thread.interrupted();
        try {
            long deadline = System.nanoTime() + STOP_NANOS + TimeUnit.MILLISECONDS.toNanos(200);
            TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
            if (!Thread.currentThread().getName().equals("telltale-commands")) {
                commands.awaitTermination(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            }
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            while (!stopping) {
                step(waitMillis());
            }
            finish();
        } catch (Throwable fatal) {
            Extensions.warn("stopped, and the program goes on without it. The cause: " + Throwables.summary(fatal));
        } finally {
            release();
        }
    }

    private long waitMillis() {
        if (broadcast.isWatched()) {
            return lastRoundBytes > BUSY_ROUND_BYTES ? BUSY_ROUND_MILLIS : ROUND_MILLIS;
        }
        return connections.isEmpty() ? IDLE_MILLIS : UNWATCHED_MILLIS;
    }

    private void step(long waitMillis) throws IOException {
        // An application that interrupts every thread would otherwise close the channels and make this spin.
        Thread.interrupted();
        selector.select(this::ready, waitMillis);
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            task.run();
        }
        lastRoundBytes = broadcast.round(false);
        flush(broadcast.maxBacklogBytes());
        checkSocketFile();
    }

    private void ready(SelectionKey key) {
        if (key.attachment() instanceof ConsoleConnection connection) {
            try {
                if (key.isValid() && key.isReadable() && !connection.read(hello -> greet(connection, hello))) {
                    drop(connection);
                }
            } catch (ProtocolException e) {
                refuse(connection, "The console broke the protocol: " + e.getMessage() + ".");
            } catch (IOException gone) {
                drop(connection);
            }
        } else {
            accept();
        }
    }

    private void accept() {
        ListeningSocket open = listeningSocket;
        SocketChannel channel = null;
        try {
            channel = open == null ? null : open.channel().accept();
            if (channel != null) {
                channel.configureBlocking(false);
                channel.setOption(StandardSocketOptions.SO_SNDBUF, 1 << 20);
                SelectionKey key = channel.register(selector, SelectionKey.OP_READ);
                ConsoleConnection connection = new ConsoleConnection(channel, key, commands);
                key.attach(connection);
                connections.add(connection);
                if (connections.size() > MAX_CONSOLES) {
                    refuse(connection, MAX_CONSOLES + " consoles are connected, which is the limit. Close one.");
                }
            }
        } catch (IOException noDescriptors) {
            if (channel != null) {
                new Subscriber(channel).close();
            }
            // The console is still in the queue, so trying again at once would spin.
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(ROUND_MILLIS));
        }
    }

    private void greet(ConsoleConnection connection, Message hello) {
        if (hello.number("protocol") != Frame.PROTOCOL_VERSION) {
            refuse(
                    connection,
                    "The program speaks protocol " + Frame.PROTOCOL_VERSION + " and the console "
                            + hello.number("protocol") + ". Update the older one.");
            return;
        }
        if (hello.flag("peek")) {
            sendAndDrop(connection, broadcast.hello(Clock.tick()));
            return;
        }
        broadcast.add(connection.subscriber, hello.flag("watch"), hello.flag("sample"));
        if (hello.flag("watch")) {
            newestWatcher = connection;
            consoleArrived.countDown();
        }
    }

    private void refuse(ConsoleConnection connection, String reason) {
        sendAndDrop(
                connection,
                connection.subscriber.greeted
                        ? Frame.json(Frame.BYE, Map.of("reason", reason))
                        : Frame.json(Frame.HELLO, Map.of("protocol", Frame.PROTOCOL_VERSION, "error", reason)));
    }

    private void sendAndDrop(ConsoleConnection connection, Frame last) {
        connection.subscriber.send(last);
        try {
            connection.subscriber.flush();
        } catch (IOException gone) {
            // The connection is dropped even if closing fails.
        }
        drop(connection);
    }

    private void drop(ConsoleConnection connection) {
        if (connections.remove(connection)) {
            broadcast.remove(connection.subscriber);
            connection.close();
            if (connection.equals(newestWatcher)) {
                newestWatcher = connections.stream()
                        .filter(c -> broadcast.isWatcher(c.subscriber))
                        .reduce((a, b) -> b)
                        .orElse(null);
            }
        }
    }

    private void flush(long maxBacklog) {
        for (ConsoleConnection connection : connections) {
            try {
                connection.flush(maxBacklog);
                if (!connection.subscriber.greeted && System.nanoTime() - connection.acceptedNanos > HANDSHAKE_NANOS) {
                    drop(connection);
                }
            } catch (IOException gone) {
                drop(connection);
            }
        }
        Subscriber file = recorder;
        try {
            if (file != null) {
                file.flush();
            }
        } catch (IOException e) {
            Extensions.warn("the recording ends here, as it cannot be written: " + Throwables.summary(e)
                    + ". What was written can be opened.");
            closeRecorder();
        }
    }

    private void checkSocketFile() throws IOException {
        ListeningSocket open = listeningSocket;
        if (open != null
                && !stopping
                && System.nanoTime() - socketCheckedNanos > TimeUnit.MILLISECONDS.toNanos(IDLE_MILLIS / 2)) {
            socketCheckedNanos = System.nanoTime();
            if (open.repair()) {
                serve(open);
            }
        }
    }

    /** Delivers the last events and says goodbye, within {@link #STOP_NANOS}. */
    private void finish() throws IOException {
        long began = System.nanoTime();
        closeListeningSocket();
        long quietSince = began;
        while (exiting
                && broadcast.isWatched()
                && System.nanoTime() - quietSince < EXIT_QUIET_NANOS
                && System.nanoTime() - began < EXIT_LINGER_NANOS) {
            step(BUSY_ROUND_MILLIS);
            quietSince = lastRoundBytes > 0 ? System.nanoTime() : quietSince;
        }
        broadcast.round(true);
        flush(Long.MAX_VALUE);
        broadcast.sendToAll(Frame.json(Frame.BYE, Map.of("reason", exiting ? "exit" : "closed")));
        flush(-1);
        while (connections.stream().anyMatch(c -> c.subscriber.backlogBytes() > 0)
                && System.nanoTime() - began < STOP_NANOS) {
            selector.select(key -> {}, ROUND_MILLIS);
            flush(-1);
        }
    }

    private void release() {
        stopping = true;
        closeListeningSocket();
        connections.forEach(this::drop);
        closeRecorder();

        consoleArrived.countDown();
        commands.execute(HandlerRegistry::removeAllFromConsoles);
        commands.shutdown();
        try {
            selector.close();
        } catch (IOException e) {
            Extensions.warn("Closing the selector threw " + Throwables.summary(e));
        }
    }

    private void closeListeningSocket() {
        ListeningSocket open = listeningSocket;
        if (open != null) {
            open.close();
        }
    }

    private void closeRecorder() {
        Subscriber file = recorder;
        recorder = null;
        if (file != null) {
            broadcast.remove(file);
            file.close();
        }
    }

    private static void await(CountDownLatch latch, long nanos) {
        try {
            latch.await(nanos, TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

package dev.telltale.internal.server;

import dev.telltale.internal.extension.CommandRequest;
import dev.telltale.internal.extension.ConsoleSession;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.FrameDecoder;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.value.Throwables;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One console: its handshake, its requests and their replies. */
final class ConsoleConnection implements ConsoleSession {
    private static final int MAX_OPEN_REQUESTS = 64;
    private static final int MAX_NOTICE_BYTES = 256 << 10;

    final Subscriber subscriber;
    final long acceptedNanos = System.nanoTime();

    private final SocketChannel channel;
    private final SelectionKey key;
    private final Executor commandThread;
    private final FrameDecoder decoder = FrameDecoder.forRequests();
    /** Replies and notices, made on other threads, in the order that the console is to get them. */
    private final Queue<Frame> outgoing = new ConcurrentLinkedQueue<>();

    private final Queue<Runnable> closeActions = new ConcurrentLinkedQueue<>();
    private final AtomicInteger openRequests = new AtomicInteger();
    private final AtomicInteger noticeBytes = new AtomicInteger();
    private volatile boolean open = true;

    ConsoleConnection(SocketChannel channel, SelectionKey key, Executor commandThread) {
        this.channel = channel;
        this.key = key;
        this.commandThread = commandThread;
        this.subscriber = new Subscriber(channel);
    }

    /** Reads the available bytes. Returns false once the console has disconnected. */
    boolean read(Consumer<Message> onHello) throws IOException {
        if (decoder.read(channel) < 0) {
            return false;
        }
        for (Frame frame = decoder.next(); frame != null && open; frame = decoder.next()) {
            if (!subscriber.greeted && frame.kind() == Frame.HELLO) {
                onHello.accept(frame.message());
            } else if (!subscriber.greeted) {
                throw new ProtocolException("the first frame is not a hello");
            } else if (frame.kind() == Frame.REQUEST) {
                submit(frame.message());
            }
        }
        return true;
    }

    /** Queues replies and notices unless the console is behind, and writes as much as the socket accepts. */
    void flush(long maxBacklog) throws IOException {
        while (subscriber.backlogBytes() <= maxBacklog && !outgoing.isEmpty()) {
            Frame frame = outgoing.remove();
            subscriber.send(frame);
            if (frame.kind() == Frame.REPLY) {
                openRequests.decrementAndGet();
            } else {
                noticeBytes.addAndGet(-frame.length());
            }
        }
        subscriber.flush();
        key.interestOps(SelectionKey.OP_READ | (subscriber.backlogBytes() > 0 ? SelectionKey.OP_WRITE : 0));
    }

    /** The clean-up runs after this console's last command, as both use the one command thread. */
    void close() {
        open = false;
        subscriber.close();
        outgoing.clear();
        if (openRequests.get() > 0 || !closeActions.isEmpty()) {
            commandThread.execute(() -> {
                for (Runnable action = closeActions.poll(); action != null; action = closeActions.poll()) {
                    try {
                        action.run();
                    } catch (RuntimeException | LinkageError e) {
                        Extensions.warn("Cleaning up after a console threw " + Throwables.summary(e));
                    }
                }
            });
        }
    }

    @Override
    public void onClose(Runnable action) {
        closeActions.add(action);
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public @Nullable ConsoleSession newestWatcher() {
        return Probe.newestWatcher();
    }

    @Override
    public boolean hasRoom() {
        return open && noticeBytes.get() < MAX_NOTICE_BYTES;
    }

    @Override
    public boolean notice(Map<String, ?> notice) {
        if (!hasRoom()) {
            return false;
        }
        Frame frame = Frame.json(Frame.NOTICE, notice);
        noticeBytes.addAndGet(frame.length());
        return outgoing.add(frame);
    }

    private void submit(Message request) throws ProtocolException {
        if (openRequests.incrementAndGet() > MAX_OPEN_REQUESTS) {
            throw new ProtocolException("more than " + MAX_OPEN_REQUESTS + " requests are waiting for their replies");
        }
        commandThread.execute(() -> {
            outgoing.add(answer(request));
            key.selector().wakeup();
        });
    }

    private Frame answer(Message request) {
        long id = request.number("id");
        String name = request.text("command");
        Extensions.Command command = Extensions.commands().get(name);
        String error;
        try {
            if (command == null) {
                throw new Extensions.Unknown("This program does not know the command \"" + name + "\".");
            }
            Frame reply = Frame.json(
                    Frame.REPLY, Map.of("id", id, "result", command.run(new CommandRequest(request.fields()), this)));
            if (reply.length() <= Frame.MAX_MESSAGE_BYTES) {
                return reply;
            }
            error = "The answer is over the limit of " + (Frame.MAX_MESSAGE_BYTES >> 20) + " MB. Ask for less.";
        } catch (Extensions.Unknown unknown) {
            return Frame.json(Frame.REPLY, Map.of("id", id, "error", Throwables.message(unknown), "unknown", true));
        } catch (IllegalArgumentException | IllegalStateException refused) {
            error = Throwables.message(refused).isEmpty() ? Throwables.summary(refused) : Throwables.message(refused);
        } catch (Throwable thrown) {
            error = "The command \"" + name + "\" failed inside the program: " + Throwables.summary(thrown);
        }
        return Frame.json(Frame.REPLY, Map.of("id", id, "error", error));
    }
}

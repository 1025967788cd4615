package dev.telltale.internal.client.feed;

import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.FrameDecoder;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.ProtocolException;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A socket connection to one probe. Only its own threads use the channel, because an interrupt would close the channel,
 * and Ctrl-C interrupts a command's thread.
 */
public final class ProbeConnection implements AutoCloseable {
    public static final Duration PATIENCE = Duration.ofSeconds(20);

    private static final Duration COMMAND_TIMEOUT = Duration.ofMinutes(2);

    /** What a connection asks for. */
    public enum Mode {
        /** The hello alone. */
        PEEK,
        /** The registry, state and commands, with events left off. */
        BROWSE,
        WATCH,
        /** Events, and stack samples too. */
        SAMPLE
    }

    /** Gets the stream, on the connection's thread. */
    public interface Receiver {
        /** Receives every frame except replies. The first is the hello. */
        void accept(Frame frame) throws IOException;

        /** Called last, once, with a sentence that says why. */
        default void ended(String reason) {}
    }

    private final Path socket;
    private final SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
    private final CompletableFuture<Message> ready = new CompletableFuture<>();
    private final Map<Long, CompletableFuture<Message>> replies = new ConcurrentHashMap<>();
    private final AtomicLong requestIds = new AtomicLong();
    private final ExecutorService writer = Executors.newSingleThreadExecutor(task -> daemon("telltale-requests", task));

    private ProbeConnection(Path socket) throws IOException {
        this.socket = socket;
    }

    /** Returns when the receiver has got the first tick, or with {@link Mode#PEEK} the hello. */
    public static ProbeConnection open(Path socket, Mode mode, Duration timeout, Receiver receiver)
            throws ClientException, InterruptedException {
        ProbeConnection connection;
        try {
            connection = new ProbeConnection(socket);
        } catch (IOException e) {
            throw new ClientException("A socket cannot be opened: " + e.getMessage() + ".", e);
        }
        daemon("telltale-reader", () -> connection.read(mode, receiver)).start();
        try {
            await(connection.ready, timeout, "The program at " + socket);
            return connection;
        } catch (ClientException | InterruptedException e) {
            connection.close();
            throw e;
        }
    }

    public static Thread daemon(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }

    public Message hello() {
        return ready.join();
    }

    public Message call(String command, Map<String, ?> arguments) throws ClientException, InterruptedException {
        long id = requestIds.incrementAndGet();
        Map<String, Object> request = new HashMap<>(arguments);
        request.put("id", id);
        request.put("command", command);
        Frame frame = Frame.json(Frame.REQUEST, request);
        if (frame.length() > Frame.MAX_REQUEST_BYTES) {
            throw new ClientException(
                    "The command is over the limit of " + (Frame.MAX_REQUEST_BYTES >> 10) + " KB. Shorten it.");
        }
        CompletableFuture<Message> answer = new CompletableFuture<>();
        replies.put(id, answer);
        try {
            writer.execute(() -> {
                try {
                    write(frame);
                } catch (IOException e) {
                    answer.completeExceptionally(gone());
                }
            });
            Message reply = await(answer, COMMAND_TIMEOUT, "The program");
            if (reply.has("error")) {
                throw reply.flag("unknown")
                        ? new ClientException.UnknownCommand(reply.text("error"))
                        : new ClientException(reply.text("error"));
            }
            return reply.object("result");
        } catch (RejectedExecutionException closed) {
            throw gone();
        } finally {
            replies.remove(id);
        }
    }

    @Override
    public void close() {
        writer.shutdown();
        try {
            channel.close();
        } catch (IOException alreadyBroken) {
            // The channel is unusable either way.
        }
        replies.values().forEach(answer -> answer.completeExceptionally(gone()));
    }

    private void read(Mode mode, Receiver receiver) {
        String reason = "The connection was lost.";
        try {
            channel.connect(UnixDomainSocketAddress.of(socket));
            FrameDecoder decoder = FrameDecoder.forStream();
            Message hello = handshake(mode, decoder, receiver);
            if (mode == Mode.PEEK) {
                ready.complete(hello);
            } else {
                reason = follow(decoder, hello, receiver);
            }
        } catch (ClientException refused) {
            ready.completeExceptionally(refused);
        } catch (ProtocolException e) {
            reason = "What " + socket + " sent is not a Telltale stream: " + e.getMessage() + ".";
        } catch (IOException e) {
            if (!ready.isDone()) {
                reason = "Cannot connect to " + socket + " (" + e.getMessage() + ")."
                        + (Files.exists(socket) ? "" : " The program has probably exited.");
                ready.completeExceptionally(new ClientException(reason + " \"ps\" lists the running programs.", e));
            }
        } finally {
            ready.completeExceptionally(new ClientException(reason + " \"ps\" lists the running programs."));
            close();
            receiver.ended(reason);
        }
    }

    private Message handshake(Mode mode, FrameDecoder decoder, Receiver receiver) throws IOException, ClientException {
        try {
            write(Frame.json(
                    Frame.HELLO,
                    Map.of(
                            "protocol",
                            Frame.PROTOCOL_VERSION,
                            "watch",
                            mode == Mode.WATCH || mode == Mode.SAMPLE,
                            "sample",
                            mode == Mode.SAMPLE,
                            "peek",
                            mode == Mode.PEEK)));
        } catch (IOException refusedAtOnce) {
            // A probe with too many consoles says so and hangs up, perhaps before this write.
        }
        Frame first = decoder.take(channel);
        if (first == null || first.kind() != Frame.HELLO) {
            throw new ProtocolException("it did not begin with a hello");
        }
        Message hello = first.message();
        if (hello.has("error")) {
            throw new ClientException(hello.text("error"));
        } else if (hello.number("protocol") != Frame.PROTOCOL_VERSION) {
            throw new ClientException("The program speaks protocol " + hello.number("protocol") + " and this console "
                    + Frame.PROTOCOL_VERSION + ". Update the older one.");
        }
        receiver.accept(first);
        return hello;
    }

    private String follow(FrameDecoder decoder, Message hello, Receiver receiver) throws IOException {
        for (Frame frame = decoder.take(channel); frame != null; frame = decoder.take(channel)) {
            if (frame.kind() == Frame.REPLY) {
                Message reply = frame.message();
                CompletableFuture<Message> answer = replies.get(reply.number("id"));
                if (answer != null) {
                    answer.complete(reply);
                }
                continue;
            }
            receiver.accept(frame);
            if (frame.kind() == Frame.TICK) {
                ready.complete(hello);
            } else if (frame.kind() == Frame.BYE) {
                String reason = frame.message().text("reason");
                return switch (reason) {
                    case "exit" -> "The program has exited.";
                    case "closed" -> "The program has stopped listening.";
                    default -> reason;
                };
            }
        }
        return "The program has gone without a goodbye, so its last events may be missing.";
    }

    private void write(Frame frame) throws IOException {
        for (ByteBuffer bytes = ByteBuffer.wrap(frame.encode()); bytes.hasRemaining(); ) {
            channel.write(bytes);
        }
    }

    private static ClientException gone() {
        return new ClientException("The program has gone. \"ps\" lists the running ones.");
    }

    private static Message await(CompletableFuture<Message> future, Duration timeout, String who)
            throws ClientException, InterruptedException {
        try {
            return future.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof ClientException cause ? cause : gone();
        } catch (TimeoutException e) {
            throw new ClientException(
                    who + " did not answer within " + timeout.toSeconds()
                            + " s. It may be stopped or at a breakpoint: let it run, and try again.",
                    e);
        }
    }
}

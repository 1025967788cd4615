package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.FrameIngester;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.request.ProgramRequest;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Message;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Feeds a model from a program, and from each later run of it. */
final class LiveFeed implements Feed {
    private static final long RETRY_MILLIS = 400;

    private final LiveTarget target;
    private final Model model;
    private final ProbeConnection.Mode mode;
    private final CountDownLatch closing = new CountDownLatch(1);
    private volatile Run run;
    private volatile @Nullable ProgramRun source;
    private volatile @Nullable Runnable reconnectAction;

    /** One connection, and how it ended. */
    private record Run(ProbeConnection connection, ProgramNames names, CompletableFuture<Status> ended) {}

    private LiveFeed(LiveTarget target, Model model, ProbeConnection.Mode mode)
            throws ClientException, InterruptedException {
        this.target = target;
        this.model = model;
        this.mode = mode;
        this.run = connect(target.reach());
    }

    static Feed open(LiveTarget target, Model model, ProbeConnection.Mode mode)
            throws ClientException, InterruptedException {
        LiveFeed feed = new LiveFeed(target, model, mode);
        feed.reconnectAfter(feed.run);
        return feed;
    }

    @Override
    public LiveTarget target() {
        return target;
    }

    @Override
    public Status status() {
        return isClosed() ? new Status(Phase.ENDED, "", 1) : run.ended().getNow(new Status(Phase.LIVE, "", 0));
    }

    @Override
    public Optional<ProgramRun> source() {
        return Optional.ofNullable(source);
    }

    @Override
    public CompletableFuture<Status> ended() {
        return run.ended().copy();
    }

    @Override
    public Message call(String command, Map<String, ?> arguments) throws ClientException, InterruptedException {
        if (isClosed()) {
            throw new ClientException("This console has left " + target.label() + ". \"connect\" takes it up again.");
        }
        return run.connection().call(command, arguments);
    }

    @Override
    public <R> R send(ProgramRequest<R> request) throws ClientException, InterruptedException {
        try {
            return Feed.super.send(request);
        } catch (ClientException.UnknownCommand unknown) {
            if (!request.loadsAgent()) {
                throw unknown;
            }
            target.loadAgent(run.connection().hello().number("pid"));
            return Feed.super.send(request);
        }
    }

    @Override
    public void close() {
        closing.countDown();
        run.connection().close();
    }

    boolean asksForSamples() {
        return mode == ProbeConnection.Mode.SAMPLE;
    }

    Model model() {
        return model;
    }

    ProgramNames programNames() {
        return run.names();
    }

    /** Sets what to do each time the program is found again after a restart. */
    void onReconnect(Runnable action) {
        reconnectAction = action;
    }

    boolean hasReconnectAction() {
        return reconnectAction != null;
    }

    private boolean isClosed() {
        return closing.getCount() == 0;
    }

    private Run connect(Path socket) throws ClientException, InterruptedException {
        CompletableFuture<Status> ended = new CompletableFuture<>();
        ProgramNames names = new ProgramNames();
        ProbeConnection.Receiver receiver = new ProbeConnection.Receiver() {
            private @Nullable FrameIngester ingester;

            @Override
            public void accept(Frame frame) throws IOException {
                if (ingester == null) {
                    ingester = model.open(frame.message());
                    source = ingester.source();
                } else {
                    ingester.accept(frame);
                    if (frame.kind() == Frame.REGISTRY) {
                        names.add(frame.message());
                    }
                }
            }

            @Override
            public void ended(String reason) {
                try {
                    if (ingester != null) {
                        ingester.close();
                    }
                } finally {
                    ended.complete(isClosed() ? new Status(Phase.ENDED, "", 1) : new Status(Phase.WAITING, reason, 1));
                }
            }
        };
        return new Run(ProbeConnection.open(socket, mode, ProbeConnection.PATIENCE, receiver), names, ended);
    }

    private void reconnectAfter(Run current) {
        String name = current.connection().hello().text("name");
        current.ended()
                .thenRun(() -> ProbeConnection.daemon("telltale-reconnect", () -> reconnect(name))
                        .start());
    }

    private void reconnect(String name) {
        try {
            while (!closing.await(RETRY_MILLIS, TimeUnit.MILLISECONDS)) {
                Optional<Path> socket = target.findAgain(name);
                try {
                    if (socket.isPresent()) {
                        run = connect(socket.get());
                        reconnectAfter(run);
                        Optional.ofNullable(reconnectAction).ifPresent(Runnable::run);
                        break;
                    }
                } catch (ClientException notYet) {
                    // It is still starting, or has gone again.
                }
            }
            if (isClosed()) {
                run.connection().close();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

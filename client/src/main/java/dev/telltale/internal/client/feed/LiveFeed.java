package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.FrameIngester;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.client.request.ProgramRequest;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Message;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
    private final RunModels models;
    private final ProbeConnection.Mode mode;
    private final CountDownLatch closing = new CountDownLatch(1);
    private volatile Run run;
    private volatile @Nullable ProgramRun source;
    private volatile @Nullable RestartSearch search;
    private volatile String restartFailure = "";
    private volatile boolean autoInstrumented;

    /** What the user has set up. It is kept over a run that ended before all of it was put back. */
    private volatile AgentSetup setup = new AgentSetup();

    /** The model of the run before, from a new run's hello until the restart has been announced. */
    private volatile @Nullable Model replaced;

    /** One connection, and what has come over it. */
    private record Run(ProbeConnection connection, RunReceiver receiver, boolean debugged) {}

    private LiveFeed(LiveTarget target, RunModels models, ProbeConnection.Mode mode)
            throws ClientException, InterruptedException {
        this.target = target;
        this.models = models;
        this.mode = mode;
        this.run = connect(target.reach());
        this.setup = run.receiver().setup;
    }

    static Feed open(LiveTarget target, RunModels models, ProbeConnection.Mode mode)
            throws ClientException, InterruptedException {
        LiveFeed feed = new LiveFeed(target, models, mode);
        feed.reconnectAfter(feed.run);
        return feed;
    }

    @Override
    public LiveTarget target() {
        return target;
    }

    @Override
    public Status status() {
        return isClosed()
                ? new Status(Phase.ENDED, "", 1)
                : run.receiver().ended.getNow(new Status(Phase.LIVE, "", 0));
    }

    @Override
    public Optional<ProgramRun> source() {
        return Optional.ofNullable(source);
    }

    @Override
    public CompletableFuture<Status> ended() {
        return run.receiver().ended.copy();
    }

    @Override
    public Optional<RestartQuestion> restartQuestion() {
        return Optional.ofNullable(search)
                .map(RestartSearch::candidates)
                .filter(candidates -> !candidates.isEmpty())
                .map(candidates -> new RestartQuestion(target.label(), candidates));
    }

    @Override
    public String restartFailure() {
        return restartFailure;
    }

    @Override
    public void chooseRestart(long pid) {
        Optional.ofNullable(search).ifPresent(waiting -> waiting.choose(pid));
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
        Run current = run;
        R reply;
        try {
            reply = Feed.super.send(request);
        } catch (ClientException.UnknownCommand unknown) {
            if (!request.loadsAgent()) {
                throw unknown;
            }
            target.loadAgent(current.connection().hello().number("pid"));
            reply = Feed.super.send(request);
        }
        if (request.changesProgram() && models.followsRestarts()) {
            remember(request, reply, current.receiver().setup);
        }
        return reply;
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
        return models.current();
    }

    ProgramNames programNames() {
        return run.receiver().names;
    }

    void markAutoInstrumented() {
        autoInstrumented = true;
    }

    boolean isAutoInstrumented() {
        return autoInstrumented;
    }

    /** The state topic lags by half a second, and the program may end before it has caught up. */
    private void remember(ProgramRequest<?> request, @Nullable Object reply, AgentSetup current)
            throws InterruptedException {
        current.sent(request, reply);
        try {
            current.update(Feed.super.send(AgentProtocol.status()));
        } catch (ClientException noAgent) {
            // Then there is nothing to put back.
        }
    }

    private boolean isClosed() {
        return closing.getCount() == 0;
    }

    private Run connect(Path socket) throws ClientException, InterruptedException {
        RunReceiver receiver = new RunReceiver();
        return new Run(
                ProbeConnection.open(socket, mode, ProbeConnection.PATIENCE, receiver), receiver, target.isDebugged());
    }

    private void reconnectAfter(Run current) {
        current.receiver()
                .ended
                .thenRun(() -> ProbeConnection.daemon("telltale-reconnect", () -> reconnect(current))
                        .start());
    }

    private void reconnect(Run ended) {
        if (isClosed()) {
            return;
        }
        RestartSearch next = target.searchForRestart(new RestartSearch.Ending(
                ended.connection().hello().text("name"),
                !ended.receiver().onlyStoppedListening,
                models.followsRestarts() && setup.hasAgent()));
        search = next;
        try {
            while (!closing.await(RETRY_MILLIS, TimeUnit.MILLISECONDS)) {
                if (tryToConnect(next)) {
                    search = null;
                    restartFailure = "";
                    resume(ended);
                    reconnectAfter(run);
                    break;
                }
            }
            if (isClosed()) {
                run.connection().close();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean tryToConnect(RestartSearch next) throws InterruptedException {
        Optional<Path> socket = Optional.empty();
        try {
            socket = next.poll();
            if (socket.isPresent()) {
                run = connect(socket.get());
            }
            return socket.isPresent();
        } catch (ClientException failed) {
            // A program that has a socket and does not answer is still starting, or has gone again.
            if (socket.isEmpty()) {
                restartFailure = String.valueOf(failed.getMessage());
            }
            return false;
        }
    }

    private void resume(Run before) throws InterruptedException {
        List<String> warnings = new ArrayList<>();
        // An agent that was stopped stays so. One that has moved to the program's own library is back at once.
        List<String> restored = setup.hasAgent() || run.receiver().setup.hasAgent()
                ? setup.restore(this, run.debugged() && !before.debugged(), warnings)
                : List.of();
        if (status().phase() == Phase.LIVE) {
            setup = run.receiver().setup;
        } else {
            warnings.clear();
        }
        Model ended = replaced;
        replaced = null;
        if (ended != null) {
            if (autoInstrumented) {
                AutoInstrumentation.forgetSamplesWithoutSpans(this);
            }
            long pid = run.connection().hello().number("pid");
            models.announce(new Restart(target.label(), pid, false, restored, warnings), ended);
        }
    }

    /** Passes the frames of one connection to the current model. */
    private final class RunReceiver implements ProbeConnection.Receiver {
        final CompletableFuture<Status> ended = new CompletableFuture<>();
        final ProgramNames names = new ProgramNames();
        final AgentSetup setup = new AgentSetup();
        volatile boolean onlyStoppedListening;
        private @Nullable FrameIngester ingester;

        @Override
        public void accept(Frame frame) throws IOException {
            if (ingester == null) {
                ingester = begin(frame.message());
                return;
            }
            ingester = ingester.continueIn(models.current());
            ingester.accept(frame);
            if (frame.kind() == Frame.REGISTRY) {
                names.add(frame.message());
            } else if (frame.kind() == Frame.BYE) {
                onlyStoppedListening = frame.message().text("reason").equals("closed");
            } else if (frame.kind() == Frame.STATE) {
                Message state = frame.message();
                if (state.text("topic").equals(AgentProtocol.STATE.name())) {
                    setup.update(
                            state.has("value") ? AgentProtocol.STATE.reader().apply(state) : null);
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

        private FrameIngester begin(Message hello) {
            ProgramRun before = source;
            if (models.followsRestarts()
                    && replaced == null
                    && before != null
                    && (before.pid() != hello.number("pid")
                            || before.hello().number("started") != hello.number("started"))) {
                replaced = models.startRun();
            }
            FrameIngester opened = models.current().open(hello);
            source = opened.source();
            return opened;
        }
    }
}

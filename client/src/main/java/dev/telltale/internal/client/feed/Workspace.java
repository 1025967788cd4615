package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/** A model and the feeds that fill it. A console makes a new workspace when it switches to other targets. */
public final class Workspace implements AutoCloseable {
    private final RunModels models = new RunModels(new Model());
    private final List<Feed> feeds = new CopyOnWriteArrayList<>();

    /** If restarts are followed, this is the model of the latest run. */
    public Model model() {
        return models.current();
    }

    /** Adds a listener to the model, and to that of each later run. Returns the action that removes it. */
    public Runnable addListener(StreamListener listener) {
        return models.addListener(listener);
    }

    /**
     * From now on, attaches again to a program that restarts, puts back its instruments and traces, and starts a new model.
     * Returns the workspace's one restart listener, which the first call makes.
     */
    public RestartListener followRestarts(Supplier<RestartListener> newListener) {
        return models.followRestarts(newListener);
    }

    /** If a feed has asked whether this process is the restart of its program, answers yes and returns that feed. */
    public Optional<Feed> chooseRestart(long pid) {
        Optional<Feed> asking = feeds.stream()
                .filter(feed -> feed.restartQuestion()
                        .filter(question -> question.offers(pid))
                        .isPresent())
                .findFirst();
        asking.ifPresent(feed -> feed.chooseRestart(pid));
        return asking;
    }

    /** In the order that they were added. */
    public List<Feed> feeds() {
        return List.copyOf(feeds);
    }

    /** Watches one more target, with stack samples. A request that crosses two of them with a {@code traceparent} becomes one tree. */
    public Feed add(Target target) throws ClientException, InterruptedException {
        return open(target, ProbeConnection.Mode.SAMPLE);
    }

    /** As {@link #add}, but a running program takes no stack samples. */
    public Feed addWithoutSamples(Target target) throws ClientException, InterruptedException {
        return open(target, ProbeConnection.Mode.WATCH);
    }

    /** As {@link #add}, but a running program's events stay off. */
    public Feed browse(Target target) throws ClientException, InterruptedException {
        return open(target, ProbeConnection.Mode.BROWSE);
    }

    @Override
    public void close() {
        feeds.forEach(Feed::close);
    }

    private Feed open(Target target, ProbeConnection.Mode mode) throws ClientException, InterruptedException {
        Feed feed = target instanceof LiveTarget live ? LiveFeed.open(live, models, mode) : target.open(model());
        feeds.add(feed);
        return feed;
    }
}

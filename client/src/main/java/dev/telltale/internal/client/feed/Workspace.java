package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.model.Model;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A model and the feeds that fill it. A console makes a new workspace when it switches to other targets. */
public final class Workspace implements AutoCloseable {
    private final Model model = new Model();
    private final List<Feed> feeds = new CopyOnWriteArrayList<>();

    public Model model() {
        return model;
    }

    /** In the order that they were added. */
    public List<Feed> feeds() {
        return List.copyOf(feeds);
    }

    /** Watches one more target, with stack samples. A request that crosses two of them with a {@code traceparent} becomes one tree. */
    public Feed add(Target target) throws ClientException, InterruptedException {
        return keep(target instanceof LiveTarget live ? live.sample(model) : target.open(model));
    }

    /** As {@link #add}, but a running program takes no stack samples. */
    public Feed addWithoutSamples(Target target) throws ClientException, InterruptedException {
        return keep(target.open(model));
    }

    /** As {@link #add}, but a running program's events stay off. */
    public Feed browse(Target target) throws ClientException, InterruptedException {
        return keep(target instanceof LiveTarget live ? live.browse(model) : target.open(model));
    }

    @Override
    public void close() {
        feeds.forEach(Feed::close);
    }

    private Feed keep(Feed feed) {
        feeds.add(feed);
        return feed;
    }
}

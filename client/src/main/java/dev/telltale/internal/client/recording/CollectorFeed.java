package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.otlp.OtlpCollector;
import dev.telltale.internal.protocol.Message;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** A collector that fills a model. */
public final class CollectorFeed implements Feed {
    private final CollectorTarget target;
    private final ModelSink sink;
    private final OtlpCollector.Subscription subscription;
    private final CompletableFuture<Status> ended = new CompletableFuture<>();

    CollectorFeed(CollectorTarget wanted, Model model) throws ClientException {
        this.sink = new ModelSink(model, () -> false);
        this.subscription = OtlpCollector.subscribe(wanted.port(), sink);
        this.target = new CollectorTarget(subscription.port());
    }

    @Override
    public CollectorTarget target() {
        return target;
    }

    /** What an exporter is given as its endpoint. */
    public String endpoint() {
        return "http://localhost:" + target.port();
    }

    /** What has arrived, including the traces that have not yet reached the model. */
    public OtlpCollector.Totals totals() {
        return subscription.totals();
    }

    /** Passes on the traces that are still waiting for more spans. */
    public void flush() {
        subscription.flush();
    }

    @Override
    public Status status() {
        String failure = subscription.failure();
        return ended.getNow(new Status(failure.isEmpty() ? Phase.LIVE : Phase.FAILED, failure, 0));
    }

    @Override
    public CompletableFuture<Status> ended() {
        return ended.copy();
    }

    @Override
    public Message call(String command, Map<String, ?> arguments) throws ClientException {
        throw new ClientException(target.label()
                + " only receives OpenTelemetry's data, and this needs a running JVM. \"ps\" lists them.");
    }

    @Override
    public void close() {
        subscription.close();
        sink.close();
        ended.complete(new Status(Phase.ENDED, subscription.failure(), 1));
    }
}

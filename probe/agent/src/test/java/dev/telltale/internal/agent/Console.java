package dev.telltale.internal.agent;

import static org.awaitility.Awaitility.await;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.request.ProgramRequest;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.testing.Child;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import org.awaitility.core.ConditionFactory;

/** A real console's client, which keeps what it is sent. */
final class Console implements StreamListener, AutoCloseable {
    final Model model = new Model();
    final Feed feed;
    private final Queue<Trace> traces = new ConcurrentLinkedQueue<>();
    private final Queue<EventRecord> events = new ConcurrentLinkedQueue<>();
    private volatile long reachedNanos;

    Console(Target target) throws ClientException, InterruptedException {
        model.addListener(this);
        feed = target.open(model);
    }

    static ConditionFactory patiently() {
        return await().atMost(Child.PATIENCE).pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(20));
    }

    /** The arguments are keys and values in turn. */
    Message call(String command, Object... arguments) throws ClientException, InterruptedException {
        Map<String, Object> fields = new HashMap<>();
        for (int i = 0; i < arguments.length; i += 2) {
            fields.put((String) arguments[i], arguments[i + 1]);
        }
        boolean loadsAgent = !command.startsWith("agent.") && !command.equals("untrace");
        return feed.send(new ProgramRequest<>(command, fields, reply -> reply, true, loadsAgent));
    }

    /** The targets have spaces between them. */
    Message trace(String targets, Object... options) throws ClientException, InterruptedException {
        List<Object> arguments = new ArrayList<>(List.of("targets", List.of(targets.split(" "))));
        arguments.addAll(List.of(options));
        return call("trace", arguments.toArray());
    }

    /** The roots of all that has finished since the last call, oldest first, once there are at least so many. */
    List<SpanNode> roots(int atLeast) {
        long now = ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now());
        patiently().until(() -> reachedNanos > now && traces.size() >= atLeast);
        List<SpanNode> roots = new ArrayList<>();
        for (Trace trace = traces.poll(); trace != null; trace = traces.poll()) {
            roots.add(trace.root());
        }
        roots.sort(Comparator.comparingLong(SpanNode::startNanos));
        return roots;
    }

    /** As {@link #roots}, each as text such as {@code Shop.order(Shop.price)}. */
    List<String> outlines(int atLeast) {
        return roots(atLeast).stream().map(Console::outline).toList();
    }

    static String outline(SpanNode span) {
        String name = span.name().replace("com.example.subject.", "").replace("Shop$", "");
        return span.children().isEmpty()
                ? name
                : span.children().stream().map(Console::outline).collect(Collectors.joining(" ", name + "(", ")"));
    }

    EventRecord event(String name) {
        return patiently()
                .until(
                        () -> events.stream()
                                .filter(event -> event.name().equals(name))
                                .findFirst(),
                        found -> found.isPresent())
                .orElseThrow();
    }

    @Override
    public boolean wants(String name) {
        return !name.endsWith(".start") && !name.endsWith(".stop");
    }

    @Override
    public void event(EventRecord event) {
        events.add(event);
    }

    @Override
    public void trace(Trace trace) {
        traces.add(trace);
    }

    @Override
    public void tick(long timeNanos) {
        reachedNanos = timeNanos;
    }

    @Override
    public void close() {
        feed.close();
    }
}

package dev.telltale.internal.agent.ready.kafka;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.extension.ExitActions;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Times the handling of each poll's records: from the return of {@code poll} until the thread polls again or closes the
 * consumer. A poll loop that was running before the attach keeps its old code, so only those calls can be hooked.
 */
public final class KafkaPolls {
    public static final Integration INTEGRATION =
            new Integration("kafka-consumer", "Kafka's consumer", IntegrationKind.KAFKA, KafkaPolls::install);
    public static final String SPAN = "kafka.process";

    private static final String PACKAGE = "org.apache.kafka.clients.consumer.";
    private static final long INSPECT_MILLIS = 200;

    private final IntegrationSetup setup;
    private final SpanHandle type = SpanHandle.declare(SPAN, "telltale-agent");
    private final Map<Thread, PolledBatch> open = new ConcurrentHashMap<>();
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private volatile boolean stopped;

    private KafkaPolls(IntegrationSetup setup) {
        this.setup = setup;
        type.describe("The handling of one poll's records, until the next poll")
                .describeMeasurement("records", "How many the poll returned")
                .describeMetadata("route", "Their topics")
                .describeMetadata("incomplete", "Why the span ends at the last record that was taken");
    }

    private static void install(IntegrationSetup setup) {
        KafkaPolls polls = new KafkaPolls(setup);
        setup.onStop(ExitActions.add(() -> polls.abandonAll("the program exited")));
        setup.onStop(() -> {
            polls.stopped = true;
            polls.abandonAll("instrumentation switched off");
        });
        setup.weave(new MethodMatchRule()
                .addOwn(
                        PACKAGE + "KafkaConsumer",
                        HookAction.spanHook(polls.type, polls::poll),
                        "poll(Ljava/time/Duration;)",
                        "poll(J)")
                .addOwn(PACKAGE + "KafkaConsumer", HookAction.hook(polls::close), "close(")
                .addIfPresent(
                        PACKAGE + "ConsumerRecords$ConcatenatedIterable$1",
                        HookAction.hook(polls::takeRecord),
                        "makeNext()Lorg/apache/kafka/")
                .addIfPresent(
                        "org.springframework.kafka.listener.KafkaMessageListenerContainer$ListenerConsumer",
                        HookAction.hook((thread, self, arguments) -> (same, result, error) -> polls.finish()),
                        "invokeListener("));
    }

    private ExitHook poll(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        finish();
        return (same, records, error) -> {
            int count = records == null || stopped ? 0 : KafkaRecords.count(records);
            if (count > 0) {
                begin(records, count);
            }
        };
    }

    private @Nullable ExitHook close(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        finish();
        return null;
    }

    private @Nullable ExitHook takeRecord(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        PolledBatch batch = open.get(Thread.currentThread());
        return batch == null ? null : (same, record, error) -> batch.took(record != null);
    }

    private void begin(@Nullable Object records, int count) throws ReflectiveOperationException {
        LiveSpan span =
                type.newSpan().with("route", KafkaRecords.topics(records)).measure("records", count);
        SpanScope current = ThreadState.current(ThreadState.get());
        // A span has one parent, so the sender is taken only where there is one record.
        if (count == 1 && (current == null || current.id() == 0) && records instanceof Iterable<?> only) {
            span.traceparent(KafkaRecords.traceparent(only.iterator().next()));
        }
        open.put(Thread.currentThread(), new PolledBatch(span));
        if (stopped) {
            abandonAll("instrumentation switched off");
        } else {
            schedule();
        }
    }

    private void finish() {
        PolledBatch batch = open.remove(Thread.currentThread());
        if (batch != null) {
            batch.finish();
        }
    }

    private void abandonAll(String reason) {
        open.values().removeIf(batch -> {
            batch.abandon(reason);
            return true;
        });
    }

    private void schedule() {
        if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
            setup.timer().schedule(() -> setup.faults().run(this::inspect), INSPECT_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private void inspect() {
        open.values().removeIf(PolledBatch::endIfLeft);
        scheduled.set(false);
        if (!open.isEmpty()) {
            schedule();
        }
    }
}

package dev.telltale.internal.agent.ready.spring;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.ready.kafka.KafkaPolls;
import dev.telltale.internal.agent.ready.kafka.KafkaRecords;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.context.TraceParent;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Spring's message listeners. The hooks are on the containers, so they cover annotated methods and plain listeners alike.
 * The span ends before the container's error handler runs.
 */
public final class SpringListeners {
    public static final Integration KAFKA = new Integration(
            "spring-kafka", "Spring's Kafka listeners", IntegrationKind.SPRING, SpringListeners::installKafka);
    public static final Integration JMS = new Integration(
            "spring-jms", "Spring's JMS listeners", IntegrationKind.SPRING, SpringListeners::installJms);
    public static final Integration RABBIT = new Integration(
            "spring-rabbit", "Spring's RabbitMQ listeners", IntegrationKind.SPRING, SpringListeners::installRabbit);

    private static final ReflectiveMethod DESTINATION = new ReflectiveMethod("getDestinationDescription", 0);
    private static final ReflectiveMethod PROPERTY = new ReflectiveMethod("getStringProperty", 1);
    private static final ReflectiveMethod PROPERTIES = new ReflectiveMethod("getMessageProperties", 0);
    private static final ReflectiveMethod QUEUE = new ReflectiveMethod("getConsumerQueue", 0);
    private static final ReflectiveMethod HEADERS = new ReflectiveMethod("getHeaders", 0);

    private final SpanHandle type = SpanHandle.declare("message.handle", "telltale-agent");

    private SpringListeners() {
        type.describe("A listener's work on one message, or on a batch, which also measures batch: its size")
                .describeMetadata("route", "The topic or queue")
                .describeMetadata("system", "kafka, jms or rabbitmq");
    }

    private static void installKafka(IntegrationSetup setup) {
        SpringListeners listeners = new SpringListeners();
        String consumer = "org.springframework.kafka.listener.KafkaMessageListenerContainer$ListenerConsumer";
        setup.weave(new MethodMatchRule()
                .addOwn(consumer, HookAction.spanHook(listeners.type, listeners::kafkaRecord), "doInvokeOnMessage(")
                .addOwn(
                        consumer,
                        HookAction.spanHook(listeners.type, listeners::kafkaBatch),
                        "invokeBatchOnMessageWithRecordsOrList("));
    }

    private static void installJms(IntegrationSetup setup) {
        SpringListeners listeners = new SpringListeners();
        setup.weave(new MethodMatchRule()
                .addOwn(
                        "org.springframework.jms.listener.AbstractMessageListenerContainer",
                        HookAction.spanHook(listeners.type, listeners::jmsMessage),
                        "invokeListener("));
    }

    private static void installRabbit(IntegrationSetup setup) {
        SpringListeners listeners = new SpringListeners();
        setup.weave(new MethodMatchRule()
                .addOwn(
                        "org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer",
                        HookAction.spanHook(listeners.type, listeners::rabbitMessage),
                        "actualInvokeListener("));
    }

    private ExitHook kafkaRecord(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        LiveSpan span = newSpan("kafka", KafkaRecords.topic(arguments[0]));
        return start(isInPoll() ? span : span.link(parent(KafkaRecords.traceparent(arguments[0]))));
    }

    private ExitHook kafkaBatch(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        LiveSpan span =
                newSpan("kafka", KafkaRecords.topics(arguments[0])).measure("batch", KafkaRecords.count(arguments[0]));
        return start(isInPoll() ? span : span.link(parent(null)));
    }

    private ExitHook jmsMessage(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object traceparent;
        try {
            traceparent = arguments[1] == null ? null : PROPERTY.call(arguments[1], "traceparent");
        } catch (InvocationTargetException unreadableMessage) {
            traceparent = null;
        }
        return start(newSpan("jms", String.valueOf(DESTINATION.call(self))).link(parent(traceparent)));
    }

    /** Takes a message, or a list of them. */
    private @Nullable ExitHook rabbitMessage(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        List<?> batch = arguments[1] instanceof List<?> list ? list : null;
        Object first = batch == null ? arguments[1] : batch.isEmpty() ? null : batch.get(0);
        Object properties = first == null ? null : PROPERTIES.call(first);
        if (properties == null) {
            return null;
        }
        LiveSpan span = newSpan("rabbitmq", QUEUE.call(properties) instanceof String queue ? queue : "(unknown queue)");
        if (batch != null) {
            return start(span.measure("batch", batch.size()).link(parent(null)));
        }
        return start(span.link(
                parent(HEADERS.call(properties) instanceof Map<?, ?> headers ? headers.get("traceparent") : null)));
    }

    private LiveSpan newSpan(String system, String route) {
        return type.newSpan().with("route", route).with("system", system);
    }

    private static ExitHook start(LiveSpan unstarted) {
        LiveSpan span = unstarted.start();
        return (thread, result, error) -> span.endAt(error == null ? null : cause(error), System.nanoTime());
    }

    /** Spring wraps what the listener threw in an exception that says only that. */
    private static Throwable cause(Throwable error) {
        Throwable cause =
                error.getClass().getName().endsWith(".ListenerExecutionFailedException") ? error.getCause() : null;
        return cause != null ? cause : error;
    }

    /** Otherwise a message's only possible parent is its sender, and never a span that is left on the thread. */
    private static boolean isInPoll() {
        for (SpanScope scope = ThreadState.current(ThreadState.get()); scope != null; scope = scope.outer()) {
            if (scope instanceof LiveSpan span && span.prefix().equals(KafkaPolls.SPAN)) {
                return true;
            }
        }
        return false;
    }

    private static SpanLink parent(@Nullable Object traceparent) {
        SpanLink sender = traceparent instanceof String text ? TraceParent.parse(text) : null;
        return sender != null ? sender : SpanLink.to(null);
    }
}

package dev.telltale.internal.agent.ready.kafka;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.sample.CallSites;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Times each record from {@code send} to the broker's acknowledgement, which the producer reports to a callback. */
public final class KafkaSends {
    public static final Integration INTEGRATION =
            new Integration("kafka-producer", "Kafka's producer", IntegrationKind.KAFKA, KafkaSends::install);

    private static final String PACKAGE = "org.apache.kafka.clients.producer.";
    private static final ReflectiveMethod PARTITION = new ReflectiveMethod("partition", 0);
    private static final ReflectiveMethod TIMESTAMP = new ReflectiveMethod("timestamp", 0);
    private static final ReflectiveMethod KEY = new ReflectiveMethod("key", 0);
    private static final ReflectiveMethod VALUE = new ReflectiveMethod("value", 0);
    private static final ReflectiveMethod ADD_HEADER =
            new ReflectiveMethod("add", List.of("java.lang.String", "byte[]"));

    private final IntegrationSetup setup;
    private final SpanHandle type = SpanHandle.declare("kafka.send", "telltale-agent");

    private KafkaSends(IntegrationSetup setup) {
        this.setup = setup;
        type.describe("A record that was sent, until the broker acknowledged it")
                .describeMetadata("topic", "Its topic. Keys and values are left out");
    }

    /** The private method runs after the interceptors, which may change the topic or add a header of their own. */
    private static void install(IntegrationSetup setup) {
        KafkaSends sends = new KafkaSends(setup);
        setup.weave(new MethodMatchRule()
                .addOwn(
                        PACKAGE + "KafkaProducer",
                        HookAction.replacingHook(sends.type, 2, sends::send),
                        "doSend(Lorg/apache/kafka/clients/producer/ProducerRecord;"
                                + "Lorg/apache/kafka/clients/producer/Callback;)"));
    }

    private @Nullable ExitHook send(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object record = arguments[0];
        if (self == null || record == null) {
            return null;
        }
        String topic = KafkaRecords.topic(record);
        Class<?> callbackType = libraryClass(self, "Callback");
        SpanLink caller = SpanLink.capture();
        LiveSpan span = type.newSpan().with("topic", topic).startAsync();
        CallSites.capture(span, topic.hashCode());
        if (setup.propagates() && KafkaRecords.traceparent(record) == null) {
            arguments[0] = withTraceparent(record, span.traceparent().orElseThrow());
        }
        arguments[1] = Proxy.newProxyInstance(
                callbackType.getClassLoader(),
                new Class<?>[] {callbackType},
                new Acknowledgement(span, caller, arguments[1], setup.faults()));
        // The call itself waits if the topic is not known yet, or the producer's buffer is full.
        SpanLink entered = SpanLink.to(span).enter();
        return (same, result, error) -> {
            entered.exit();
            if (error != null) {
                span.fail(error);
            }
        };
    }

    /** A copy, because the program may send its own record again. The constructor copies the headers. */
    private static Object withTraceparent(Object record, String traceparent) throws ReflectiveOperationException {
        Object copy = libraryClass(record, "ProducerRecord")
                .getConstructor(String.class, Integer.class, Long.class, Object.class, Object.class, Iterable.class)
                .newInstance(
                        KafkaRecords.topic(record),
                        PARTITION.call(record),
                        TIMESTAMP.call(record),
                        KEY.call(record),
                        VALUE.call(record),
                        KafkaRecords.headers(record));
        ADD_HEADER.call(
                KafkaRecords.headers(copy), KafkaRecords.TRACEPARENT, traceparent.getBytes(StandardCharsets.US_ASCII));
        return copy;
    }

    private static Class<?> libraryClass(Object ofLibrary, String name) throws ClassNotFoundException {
        return Class.forName(PACKAGE + name, false, ofLibrary.getClass().getClassLoader());
    }

    /** Ends the span, and then runs the program's own callback in the span that sent the record. */
    private static final class Acknowledgement implements InvocationHandler {
        private final LiveSpan span;
        private final SpanLink caller;
        private final @Nullable Object callback;
        private final FaultSwitch faults;

        Acknowledgement(LiveSpan span, SpanLink caller, @Nullable Object callback, FaultSwitch faults) {
            this.span = span;
            this.caller = caller;
            this.callback = callback;
            this.faults = faults;
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) throws Throwable {
            if (method.getDeclaringClass() == Object.class) {
                return method.getName().equals("equals") ? (Object) (proxy == arguments[0]) : method.invoke(this);
            }
            long endNanos = System.nanoTime();
            faults.run(() -> span.endAt(arguments[1] instanceof Throwable error ? error : null, endNanos));
            if (callback == null) {
                return null;
            }
            SpanLink entered = caller.enter();
            try {
                return method.invoke(callback, arguments);
            } catch (InvocationTargetException thrown) {
                throw thrown.getTargetException();
            } finally {
                entered.exit();
            }
        }
    }
}

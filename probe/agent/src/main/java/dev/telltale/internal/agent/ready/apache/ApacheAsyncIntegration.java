package dev.telltale.internal.agent.ready.apache;

import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.ready.http.HttpClientSpans;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.context.SpanLink;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The asynchronous clients of version 5. A call starts when the program's producer hands over its request, and ends when
 * the program's consumer is told of the last byte.
 */
public final class ApacheAsyncIntegration {
    public static final Integration INTEGRATION = new Integration(
            "apache-async-client",
            "Apache HttpAsyncClient 5",
            IntegrationKind.CLIENT,
            setup -> new ApacheAsyncIntegration(setup).weave(setup));

    private static final String CLIENTS = "org.apache.hc.client5.http.impl.async.";
    private static final String CORE = "org.apache.hc.core5.http.";
    private static final String PRODUCER = "Lorg/apache/hc/core5/http/nio/AsyncRequestProducer;";
    private static final String CONSUMER = "Lorg/apache/hc/core5/http/nio/AsyncResponseConsumer;";

    private final HttpClientSpans spans;
    private final FaultSwitch faults;
    /** By producer, until it has given its request. */
    private final WeakTable<AsyncExchange> unsent = new WeakTable<>();
    /** By consumer and by {@code HttpContext}, until the span ends. */
    private final WeakTable<AsyncExchange> open = new WeakTable<>();

    private interface Signal {
        void tell(AsyncExchange exchange, @Nullable Object[] arguments) throws ReflectiveOperationException;
    }

    private ApacheAsyncIntegration(IntegrationSetup setup) {
        spans = new HttpClientSpans(setup);
        faults = setup.faults();
    }

    private void weave(IntegrationSetup setup) {
        EntryHook execute = HookAction.spanHook(spans.type(), (thread, self, arguments) -> execute(arguments));
        String parameters = "(Lorg/apache/hc/core5/http/HttpHost;" + PRODUCER + CONSUMER;
        setup.weave(new MethodMatchRule()
                .add(CLIENTS + "InternalAbstractHttpAsyncClient", execute, "doExecute" + parameters)
                .add(CLIENTS + "AbstractMinimalHttpAsyncClientBase", execute, "doExecute" + parameters)
                .add(
                        CORE + "nio.AsyncRequestProducer",
                        HookAction.replacingHook(null, 1, (thread, self, arguments) -> produce(self, arguments)),
                        "sendRequest(")
                .add(
                        CORE + "protocol.DefaultHttpProcessor",
                        HookAction.hook((thread, self, arguments) -> process(arguments[0], arguments[2])),
                        "process(Lorg/apache/hc/core5/http/HttpRequest;")
                .add(
                        CORE + "nio.AsyncResponseConsumer",
                        onConsumer((exchange, arguments) -> exchange.responded(arguments[0], arguments[1] != null)),
                        "consumeResponse(")
                .add(
                        CORE + "nio.AsyncResponseConsumer",
                        onConsumer((exchange, arguments) -> exchange.finished((Throwable) arguments[0])),
                        "failed(")
                .add(
                        CORE + "nio.AsyncDataConsumer",
                        onConsumer((exchange, arguments) -> exchange.finished(null)),
                        "streamEnd(")
                .add(
                        CORE + "nio.AsyncDataConsumer",
                        onConsumer((exchange, arguments) -> exchange.released()),
                        "releaseResources("));
    }

    private @Nullable ExitHook execute(@Nullable Object[] arguments) {
        Object producer = arguments[1];
        Object consumer = arguments[2];
        if (producer == null || consumer == null) {
            return null;
        }
        AsyncExchange exchange = new AsyncExchange(arguments[0], consumer, SpanLink.capture());
        unsent.put(producer, exchange);
        return (thread, result, error) -> {
            if (result instanceof Future<?> future) {
                exchange.executed(future);
            }
            if (error != null || (result instanceof Future<?> future && future.isDone())) {
                unsent.remove(producer);
            }
        };
    }

    /** The client's channel is a lambda, which cannot be woven, so the producer gets a stand-in for this one call. */
    private @Nullable ExitHook produce(@Nullable Object producer, @Nullable Object[] arguments)
            throws ClassNotFoundException {
        AsyncExchange exchange = producer == null ? null : unsent.remove(producer);
        Object channel = arguments[0];
        if (exchange != null && channel != null) {
            Class<?> api = Class.forName(
                    CORE + "nio.RequestChannel", false, channel.getClass().getClassLoader());
            arguments[0] = Proxy.newProxyInstance(
                    api.getClassLoader(),
                    new Class<?>[] {api},
                    (proxy, method, values) -> send(exchange, channel, method, values));
        }
        return null;
    }

    private @Nullable Object send(AsyncExchange exchange, Object channel, Method method, @Nullable Object[] values)
            throws Throwable {
        List<ExitHook> atExit = new ArrayList<>(1);
        if (method.getName().equals("sendRequest") && values[0] != null) {
            faults.guard((thread, none, noError) -> atExit.add(exchange.begin(spans, open, values[0], values[2])))
                    .accept(null, null);
        }
        Throwable failure = null;
        try {
            return method.invoke(channel, values);
        } catch (InvocationTargetException thrown) {
            failure = Objects.requireNonNullElse(thrown.getCause(), thrown);
            throw failure;
        } finally {
            for (ExitHook hook : atExit) {
                faults.guard(hook).accept(null, failure);
            }
        }
    }

    /** The headers go in after the program's interceptors, and again for each redirect. */
    private @Nullable ExitHook process(@Nullable Object request, @Nullable Object context) {
        AsyncExchange exchange = context == null ? null : open.get(context);
        return exchange == null || request == null ? null : (thread, result, error) -> exchange.addHeaders(request);
    }

    private EntryHook onConsumer(Signal signal) {
        return HookAction.hook((thread, self, arguments) -> {
            AsyncExchange exchange = self == null ? null : open.get(self);
            if (exchange != null) {
                signal.tell(exchange, arguments);
            }
            return null;
        });
    }
}

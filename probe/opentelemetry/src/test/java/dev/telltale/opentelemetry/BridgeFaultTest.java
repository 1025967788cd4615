package dev.telltale.opentelemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.junit.CaptureEvents;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.SpanProcessor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

@CaptureEvents
class BridgeFaultTest {
    @AutoClose
    private final Tracing tracing = new Tracing();

    @Test
    void theSdkHasTheVersionThatTheBuildAskedFor() {
        assertThat(Resource.getDefault().getAttribute(AttributeKey.stringKey("telemetry.sdk.version")))
                .startsWith(System.getProperty("expected.version", "1."));
    }

    @Test
    void aMissingMethodIsLoggedOnceAndNeverReachesTheProgram() {
        List<String> logged = new ArrayList<>();
        Logger logger = Logger.getLogger("telltale");
        logger.setFilter(line -> !logged.add(line.getMessage()));
        try {
            SpanProcessor processor = OpenTelemetryBridge.spanProcessor();
            processor.onStart(Context.root(), failingWith(new NoSuchMethodError("getName")));
            processor.onEnd(failingWith(new NoSuchMethodError("getName")));
        } finally {
            logger.setFilter(null);
        }

        assertThat(logged).singleElement().asString().contains("OpenTelemetry 1.19 or later", "NoSuchMethodError");
    }

    @Test
    void aSpanThatTheBridgeCannotReadStillBecomesCurrent() {
        Span unreadable = failingWith(new IllegalStateException("no context"));

        try (Scope ignored = Context.root().with(unreadable).makeCurrent()) {
            tracing.tracer.spanBuilder("apart").setNoParent().startSpan().end();
            assertThat(Span.current() == unreadable).isTrue();
        }

        assertThat(tracing.edges()).containsExactly("- > apart");
        assertThat(Span.current().getSpanContext().isValid()).isFalse();
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
    }

    private static ReadWriteSpan failingWith(Throwable fault) {
        return (ReadWriteSpan) Proxy.newProxyInstance(
                ReadWriteSpan.class.getClassLoader(),
                new Class<?>[] {ReadWriteSpan.class},
                (proxy, method, arguments) -> {
                    if (method.getName().equals("storeInContext")) {
                        return InvocationHandler.invokeDefault(proxy, method, arguments);
                    }
                    throw fault;
                });
    }
}

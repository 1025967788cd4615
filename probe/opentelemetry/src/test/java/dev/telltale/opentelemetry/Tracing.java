package dev.telltale.opentelemetry;

import dev.telltale.Telltale;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SdkTracerProviderBuilder;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** An SDK with the whole bridge, whose spans stay in memory. */
final class Tracing implements AutoCloseable {
    private final InMemorySpanExporter exporter = InMemorySpanExporter.create();

    final SdkTracerProvider provider;
    final Tracer tracer;

    Tracing() {
        this(builder -> builder);
    }

    Tracing(UnaryOperator<SdkTracerProviderBuilder> change) {
        // Whichever test comes first in this JVM must do it.
        OpenTelemetryBridge.shareContext();
        provider = change.apply(SdkTracerProvider.builder()
                        .setIdGenerator(OpenTelemetryBridge.idGenerator())
                        .addSpanProcessor(OpenTelemetryBridge.spanProcessor())
                        .addSpanProcessor(SimpleSpanProcessor.create(exporter)))
                .build();
        tracer = provider.get("test");
    }

    Tracing exporting(String pattern) {
        Telltale.attach("otel", pattern, OpenTelemetryBridge.handler(provider));
        return this;
    }

    void inSpan(String name, Runnable body) {
        inSpan(tracer, name, body);
    }

    static void inSpan(Tracer tracer, String name, Runnable body) {
        Span span = tracer.spanBuilder(name).startSpan();
        try (Scope ignored = span.makeCurrent()) {
            body.run();
        } finally {
            span.end();
        }
    }

    List<SpanData> spans() {
        return exporter.getFinishedSpanItems();
    }

    List<String> edges() {
        return edges(spans());
    }

    /** Each span as "parent > name", with "-" for no parent and "?" for one that was not exported. */
    static List<String> edges(List<SpanData> spans) {
        Map<String, String> names = spans.stream().collect(Collectors.toMap(SpanData::getSpanId, SpanData::getName));
        return spans.stream()
                .map(span ->
                        (span.getParentSpanContext().isValid() ? names.getOrDefault(span.getParentSpanId(), "?") : "-")
                                + " > " + span.getName())
                .toList();
    }

    @Override
    public void close() {
        Telltale.detach("otel");
        provider.close();
    }
}

package dev.telltale.internal.bench.probe;

import dev.telltale.Listener;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import jdk.jfr.Recording;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.CompilerControl;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * A span with one number and one string, recorded by each tool. A thread in a bare loop outruns every consumer, and a
 * dropped span is cheap, so all tools emit in bursts with untimed pauses between. Threads begin their bursts together.
 */
@State(Scope.Thread)
@OperationsPerInvocation(RecordedSpans.BURST)
@SuppressWarnings("NullAway.Init") // JMH's set-up methods fill the fields.
public class RecordedSpans {
    static final int BURST = 10_000;

    private static final long PERIOD_NANOS = 40_000_000;
    private static final SpanType QUERY = Telltale.span("bench.query");

    public long rows = 4_242;
    public String table = "orders";

    /** A console in another process. */
    @State(Scope.Benchmark)
    public static class Watched {
        private Listener listener;
        private Child console;

        @Setup
        public void connect() throws IOException, InterruptedException {
            listener = Telltale.listen();
            Path socket = listener.socket().orElseThrow();
            console = Child.java(
                    Jdk.current(),
                    socket.resolveSibling("."),
                    List.of("-Xmn96m"),
                    CountingConsoleProcess.class,
                    socket.toString());
            console.awaitLine("watching");
        }

        @TearDown
        public void disconnect() throws InterruptedException {
            listener.close();
            console.awaitExit();
        }
    }

    /** A JFR recording to disk. */
    @State(Scope.Benchmark)
    public static class Recorded {
        private final Recording recording = new Recording();

        @Setup
        public void start() {
            recording.enable(QueryEvent.class);
            recording.start();
        }

        @TearDown
        public void stop() {
            recording.close();
        }
    }

    /** The SDK's batch processor, with room for every burst, and an exporter that does nothing. */
    @State(Scope.Benchmark)
    public static class Sdk {
        private final SdkTracerProvider provider = SdkTracerProvider.builder()
                .addSpanProcessor(BatchSpanProcessor.builder(SpanExporter.composite())
                        .setMaxQueueSize(4 * BURST)
                        .build())
                .build();
        private final Tracer tracer = provider.get("bench");

        @TearDown
        public void stop() {
            provider.close();
        }
    }

    /** Observations with Micrometer's meter handler. */
    @State(Scope.Benchmark)
    public static class Observed {
        private final ObservationRegistry registry = ObservationRegistry.create();

        @Setup
        public void addHandler() {
            registry.observationConfig()
                    .observationHandler(new DefaultMeterObservationHandler(new SimpleMeterRegistry()));
        }
    }

    @Setup(Level.Invocation)
    public void pause() {
        long until = (System.nanoTime() / PERIOD_NANOS + 1) * PERIOD_NANOS;
        while (until - System.nanoTime() > 0) {
            LockSupport.parkNanos(until - System.nanoTime());
        }
    }

    @Benchmark
    public void telltale(Watched watched) {
        for (int i = 0; i < BURST; i++) {
            telltaleSpan();
        }
    }

    @Benchmark
    public void jfr(Recorded recorded) {
        for (int i = 0; i < BURST; i++) {
            jfrEvent();
        }
    }

    @Benchmark
    public void openTelemetry(Sdk sdk) {
        for (int i = 0; i < BURST; i++) {
            sdkSpan(sdk.tracer);
        }
    }

    @Benchmark
    public void micrometer(Observed observed) {
        for (int i = 0; i < BURST; i++) {
            observation(observed.registry);
        }
    }

    @CompilerControl(CompilerControl.Mode.DONT_INLINE)
    private void telltaleSpan() {
        try (dev.telltale.Span span = QUERY.with("table", table).start()) {
            span.measure("rows", rows);
        }
    }

    @CompilerControl(CompilerControl.Mode.DONT_INLINE)
    private void jfrEvent() {
        QueryEvent event = new QueryEvent();
        event.begin();
        event.table = table;
        event.rows = rows;
        event.commit();
    }

    @CompilerControl(CompilerControl.Mode.DONT_INLINE)
    private void sdkSpan(Tracer tracer) {
        Span span =
                tracer.spanBuilder("bench.query").setAttribute("table", table).startSpan();
        try (io.opentelemetry.context.Scope current = span.makeCurrent()) {
            span.setAttribute("rows", rows);
        } finally {
            span.end();
        }
    }

    @CompilerControl(CompilerControl.Mode.DONT_INLINE)
    private void observation(ObservationRegistry registry) {
        Observation observation =
                Observation.createNotStarted("bench.query", registry).lowCardinalityKeyValue("table", table);
        observation.observe(() -> {
            observation.highCardinalityKeyValue("rows", Long.toString(rows));
        });
    }
}

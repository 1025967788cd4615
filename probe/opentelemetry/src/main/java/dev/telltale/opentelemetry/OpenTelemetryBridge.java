package dev.telltale.opentelemetry;

import dev.telltale.Handler;
import dev.telltale.internal.bridge.BridgeFaults;
import dev.telltale.internal.bridge.SpanConventions;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.sdk.trace.IdGenerator;
import io.opentelemetry.sdk.trace.SpanProcessor;

/**
 * Joins Telltale and the OpenTelemetry SDK. Use either direction, or both: a span is never sent back to the side that made it.
 *
 * <pre>{@code
 * OpenTelemetryBridge.shareContext();                            // before anything else uses OpenTelemetry
 * SdkTracerProvider tracing = SdkTracerProvider.builder()
 *         .setIdGenerator(OpenTelemetryBridge.idGenerator())
 *         .addSpanProcessor(OpenTelemetryBridge.spanProcessor()) // OpenTelemetry to Telltale
 *         .addSpanProcessor(BatchSpanProcessor.builder(exporter).build())
 *         .build();
 * Telltale.attach("otel", "shop.**", OpenTelemetryBridge.handler(tracing)); // Telltale to OpenTelemetry
 * }</pre>
 *
 * <p>The objects that these methods return are thread-safe and start no thread. A fault in them is logged to {@code
 * System.Logger} "telltale", and never reaches the program. The bridge needs OpenTelemetry 1.19 or later.
 */
public final class OpenTelemetryBridge {
    /** The instrumentation scope of exported spans, which the processor ignores. */
    static final String SCOPE = "dev.telltale";

    /** The prefix of spans that came from OpenTelemetry, which the handler ignores. */
    static final String PREFIX = "otel.";

    /** The metadata key for a span's kind, in both directions. */
    static final String KIND = SpanConventions.KIND_KEY;

    static final BridgeFaults FAULTS = new BridgeFaults("OpenTelemetry", "1.19");

    private OpenTelemetryBridge() {}

    /**
     * Shows each span that the SDK records as a Telltale span with the same id, named {@code otel.} and its name, with its
     * attributes as metadata. While that span is off, the processor only looks up its name.
     */
    public static SpanProcessor spanProcessor() {
        return new MirrorProcessor();
    }

    /**
     * Turns Telltale spans into spans of the given provider, whose sampler, resource and exporters apply. Fields become
     * attributes, copied and masked as for a console; plain events become events of the span that they lie in. Attach it
     * with patterns that cover all three events of a span, such as {@code shop.**}. Names under {@code otel.} are ignored.
     */
    public static Handler handler(TracerProvider provider) {
        return new ExportHandler(provider.get(SCOPE));
    }

    /**
     * Lets the spans of {@link #handler} keep their Telltale trace and span ids, and gives all others random ids. Without
     * it parents are still right, but a {@code traceparent} from Telltale names a span that the back end never gets.
     */
    public static IdGenerator idGenerator() {
        return PresetIdGenerator.INSTANCE;
    }

    /**
     * Makes each side's current span the parent of the other's new spans, so that mixed code gives one tree. It lasts as
     * long as the JVM. OpenTelemetry allows it only before the first use of its {@code Context}, so call it early.
     *
     * @return whether the context is shared. If the call came too late, a warning is logged, and the rest of the bridge still works.
     */
    public static boolean shareContext() {
        try {
            return SharedContext.install();
        } catch (RuntimeException | LinkageError fault) {
            FAULTS.report(fault);
            return false;
        }
    }
}

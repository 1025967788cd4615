package dev.telltale.micrometer;

import dev.telltale.internal.bridge.BridgeFaults;
import dev.telltale.internal.server.Probe;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;

/**
 * Makes each Observation a Telltale span of the same name, with its key values as metadata.
 *
 * <pre>{@code
 * registry.observationConfig().observationHandler(new TelltaleObservationHandler());
 * }</pre>
 *
 * <p>Observations and Telltale's own spans nest inside each other. While an observation's span is off, the handler
 * only looks up its name. It is thread-safe, and never throws: a fault is logged to {@code System.Logger} "telltale".
 * Register it once with each registry. It needs Micrometer 1.10 or later.
 */
public final class TelltaleObservationHandler implements ObservationHandler<Observation.Context> {
    static final BridgeFaults FAULTS = new BridgeFaults("Micrometer", "1.10");

    public TelltaleObservationHandler() {
        // A console can then connect before the first observation.
        Probe.startAsConfigured();
    }

    @Override
    public boolean supportsContext(Observation.Context context) {
        return true;
    }

    @Override
    public void onStart(Observation.Context context) {
        try {
            ObservationSpans.onStart(context);
        } catch (Throwable fault) {
            FAULTS.report(fault);
        }
    }

    @Override
    public void onScopeOpened(Observation.Context context) {
        try {
            ObservationSpans.onScopeOpened(context);
        } catch (Throwable fault) {
            FAULTS.report(fault);
        }
    }

    @Override
    public void onScopeClosed(Observation.Context context) {
        try {
            ObservationSpans.onScopeClosed(context);
        } catch (Throwable fault) {
            FAULTS.report(fault);
        }
    }

    @Override
    public void onScopeReset(Observation.Context context) {
        try {
            ObservationSpans.onScopeReset(context);
        } catch (Throwable fault) {
            FAULTS.report(fault);
        }
    }

    @Override
    public void onEvent(Observation.Event event, Observation.Context context) {
        try {
            ObservationSpans.onEvent(event, context);
        } catch (Throwable fault) {
            FAULTS.report(fault);
        }
    }

    @Override
    public void onStop(Observation.Context context) {
        try {
            ObservationSpans.onStop(context);
        } catch (Throwable fault) {
            FAULTS.report(fault);
        }
    }
}

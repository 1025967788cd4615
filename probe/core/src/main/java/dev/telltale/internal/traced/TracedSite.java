package dev.telltale.internal.traced;

import dev.telltale.Traced;
import dev.telltale.Traced.Keep;
import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.span.SpanHandle;
import java.lang.System.Logger.Level;
import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One traced method. It is a record because the JIT compiler treats the fields of a constant record as constants.
 *
 * @param event the one-shot event, or the span's {@code .stop}: it tells whether anyone is listening
 * @param span null for a one-shot
 * @param plain whether a span alone, without a {@link TracedCall}, covers all the options
 * @param ownLevel the level to add as metadata, if another method gave the same name a different level
 */
record TracedSite(
        EventHandle event,
        @Nullable SpanHandle span,
        int severity,
        boolean plain,
        boolean thread,
        @Nullable String location,
        @Nullable String ownLevel,
        @Nullable TracedFunctions functions,
        @Nullable Throttle throttle) {

    private static final String STAND_IN = "telltale.held_back.";
    /** Leaves room for {@code .exception} in a name. */
    private static final int MAX_PREFIX = 245;

    static TracedSite of(MethodHandles.Lookup user, String... pairs) {
        Map<String, String> options = new HashMap<>();
        for (int i = 0; i + 1 < pairs.length; i += 2) {
            options.put(pairs[i], pairs[i + 1]);
        }
        String name = Names.check(options.getOrDefault("name", ""));
        String source = user.lookupClass().getName();
        SpanHandle span = options.containsKey("oneShot") ? null : SpanHandle.declare(name, source);
        EventHandle event = span != null ? span.stopEvent() : Registry.declare(name, source);
        if (span == null) {
            Registry.redescribe(
                    event, old -> old.withMeasurement("duration", "long", "Nanoseconds that the call took"));
        }
        String group = options.get("throttle");
        Throttle throttle = group == null
                ? null
                : Throttle.group(
                        group,
                        Long.parseLong(options.getOrDefault("throttleMillis", "")),
                        Keep.valueOf(options.getOrDefault("keep", "")));
        TracedFunctions functions = TracedFunctions.of(user, name, options);
        boolean thread = options.containsKey("thread");
        String location = options.get("location");
        Level level = Level.valueOf(options.getOrDefault("level", "INFO"));
        String ownLevel = TracedLevels.register(name, span != null, level)
                ? null
                : (level == Level.ALL ? Level.TRACE : level).name().toLowerCase(Locale.ROOT);
        LevelThreshold.initialise();
        return new TracedSite(
                event,
                span,
                level.getSeverity(),
                span != null
                        && throttle == null
                        && functions == null
                        && !thread
                        && location == null
                        && ownLevel == null,
                thread,
                location,
                ownLevel,
                functions,
                throttle);
    }

    boolean isOn() {
        return event.enabled() && LevelThreshold.allows(severity);
    }

    @Nullable
    Object newCall() {
        return plain && span != null ? span.newSpan() : newCallWithOptions();
    }

    /** Whether only the end of a call can tell if, or when, it is emitted. */
    boolean decidesAtEnd() {
        return (functions != null && functions.isConditional()) || (throttle != null && throttle.keep() != Keep.FIRST);
    }

    /** The span that takes the place of a call that was held back. It is registered at first use. */
    SpanHandle standIn() {
        String name = STAND_IN + event.prefix();
        return SpanHandle.declare(name.length() <= MAX_PREFIX ? name : STAND_IN + "call", Traced.class.getName());
    }

    private @Nullable Object newCallWithOptions() {
        if (functions != null && TracedFunctions.isRunning()) {
            return null;
        }
        return throttle == null || decidesAtEnd() || throttle.tryStartInterval() ? new TracedCall(this) : null;
    }
}

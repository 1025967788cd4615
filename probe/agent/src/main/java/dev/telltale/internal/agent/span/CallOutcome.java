package dev.telltale.internal.agent.span;

import dev.telltale.Event;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.value.Throwables;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a call ended, as a filter sees it: the fields that its span would have on a console. */
record CallOutcome(
        String name,
        SpanScope scope,
        long durationNanos,
        @Nullable Object args,
        @Nullable Object result,
        @Nullable Throwable error)
        implements Event {
    @Override
    public @Nullable Number measurement(String key) {
        // Self time is not known here. It is at most the duration, and a console filters again.
        return key.equals("duration") || key.equals("self") ? Long.valueOf(durationNanos) : null;
    }

    @Override
    public @Nullable Object metadata(String key) {
        return switch (key) {
            case "args" -> args;
            case "result" -> result;
            case "status" -> error == null ? "ok" : "error";
            case "kind" -> error == null ? null : error.getClass().getName();
            case "reason" -> error == null ? null : Throwables.message(error);
            default -> null;
        };
    }

    @Override
    public Map<String, Number> measurements() {
        return Map.of("duration", durationNanos);
    }

    @Override
    public Map<String, @Nullable Object> metadata() {
        Map<String, @Nullable Object> all = new LinkedHashMap<>();
        for (String key : List.of("args", "result", "status", "kind", "reason")) {
            all.put(key, metadata(key));
        }
        return all;
    }

    @Override
    public long spanId() {
        return scope.id();
    }

    @Override
    public long parentId() {
        return scope.parentId();
    }

    @Override
    public String traceId() {
        return scope.traceId();
    }
}

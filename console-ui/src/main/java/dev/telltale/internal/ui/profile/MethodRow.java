package dev.telltale.internal.ui.profile;

import dev.telltale.internal.client.profile.MethodTime;
import dev.telltale.internal.protocol.filter.Filter;
import org.jspecify.annotations.Nullable;

/** A method, with the weight of all the samples that its shares are of. */
record MethodRow(MethodTime method, long wholeNanos) implements Filter.Subject {
    String name() {
        return method.at().qualifiedMethod();
    }

    @Override
    public @Nullable Object field(String key) {
        return switch (key) {
            case "name" -> name();
            case "samples" -> method.samples();
            case "total" -> method.totalNanos();
            case "self" -> method.selfNanos();
            default -> null;
        };
    }
}

package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.span.LiveSpan;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a pool's name and maximum size through the getters that the common pools have. */
final class PoolReader {
    private static final List<ReflectiveMethod> SIZES =
            getters("getMaximumPoolSize", "getMaxTotal", "getMaxActive", "getMaxPoolSize", "getMaxConnections");
    private static final List<ReflectiveMethod> NAMES =
            getters("getPoolName", "getConnectionPoolName", "getDataSourceName", "getName");

    private final @Nullable ReflectiveMethod size;
    private final @Nullable ReflectiveMethod name;

    private PoolReader(@Nullable ReflectiveMethod size, @Nullable ReflectiveMethod name) {
        this.size = size;
        this.name = name;
    }

    static PoolReader of(Object dataSource) {
        return new PoolReader(first(SIZES, dataSource), first(NAMES, dataSource));
    }

    /** Adds {@code pool} and {@code size} to the span. Returns false if the data source is not a pool that tells them. */
    boolean describe(Object dataSource, LiveSpan span) {
        if (size == null) {
            return false;
        }
        try {
            Object given = name == null ? null : name.call(dataSource);
            span.with(
                    "pool",
                    given instanceof String text ? text : dataSource.getClass().getSimpleName());
            if (size.call(dataSource) instanceof Integer maximum && maximum > 0) {
                span.with("size", maximum.longValue());
            }
            return true;
        } catch (ReflectiveOperationException closedOrNotReady) {
            return false;
        }
    }

    private static @Nullable ReflectiveMethod first(List<ReflectiveMethod> getters, Object dataSource) {
        return getters.stream()
                .filter(getter -> getter.existsOn(dataSource))
                .findFirst()
                .orElse(null);
    }

    private static List<ReflectiveMethod> getters(String... names) {
        return Arrays.stream(names).map(name -> new ReflectiveMethod(name, 0)).toList();
    }
}

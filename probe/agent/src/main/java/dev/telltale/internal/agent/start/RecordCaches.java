package dev.telltale.internal.agent.start;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.runtime.ObjectMethods;
import java.util.List;

/**
 * On JDK 17, the shared handles behind every record's {@code equals}, {@code hashCode} and {@code toString} remember the
 * last record that was linked, and with it its class loader.
 */
final class RecordCaches {
    private RecordCaches() {}

    /** Makes them remember a JDK class instead. */
    static void evict() {
        for (String method : List.of("equals", "hashCode", "toString")) {
            try {
                ObjectMethods.bootstrap(
                        MethodHandles.lookup(),
                        method,
                        MethodHandle.class,
                        String.class,
                        "text",
                        MethodHandles.identity(String.class));
            } catch (Throwable refused) {
                // A later JDK, which keeps no such reference.
            }
        }
    }
}

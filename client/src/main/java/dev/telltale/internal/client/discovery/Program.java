package dev.telltale.internal.client.discovery;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A running JVM.
 *
 * @param socket null unless it is listening
 * @param java its Java version, or empty if that is not known
 */
public record Program(long pid, String name, @Nullable Path socket, String java) {
    public boolean listening() {
        return socket != null;
    }

    @Override
    public String toString() {
        return name + " (" + pid + ")";
    }
}

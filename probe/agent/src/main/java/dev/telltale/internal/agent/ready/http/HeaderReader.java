package dev.telltale.internal.agent.ready.http;

import org.jspecify.annotations.Nullable;

/** Reads the headers of one library's request. */
public interface HeaderReader {
    /** The header's values with commas between them, or null if there is none. */
    @Nullable
    String header(String name) throws ReflectiveOperationException;
}

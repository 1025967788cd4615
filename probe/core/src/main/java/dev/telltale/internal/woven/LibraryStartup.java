package dev.telltale.internal.woven;

import dev.telltale.Telltale;
import java.lang.invoke.MethodHandles;

/** Starts the library for a program that uses only annotations, in the same way as its first call of the API would. */
public final class LibraryStartup {
    private LibraryStartup() {}

    /** Runs the static initialiser of {@link Telltale}, unless it has run. */
    public static void ensureStarted() {
        try {
            MethodHandles.lookup().ensureInitialized(Telltale.class);
        } catch (IllegalAccessException e) {
            throw new LinkageError("Telltale is a public class, but cannot be accessed.", e);
        }
    }
}

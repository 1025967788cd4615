package dev.telltale.internal.repl.shell;

import java.util.Objects;

/** The version in the jar's manifest. */
public final class Version {
    private Version() {}

    public static String get() {
        return Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "(unpackaged)");
    }
}

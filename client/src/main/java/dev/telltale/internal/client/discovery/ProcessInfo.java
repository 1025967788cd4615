package dev.telltale.internal.client.discovery;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What the JDK can tell about a process. A text is empty if it is not known. */
record ProcessInfo(String command, List<String> arguments, String user, Optional<Instant> started) {
    /** Never throws, although {@link ProcessHandle#info} does on macOS for a process that is ending or protected. */
    static ProcessInfo of(ProcessHandle process) {
        try {
            ProcessHandle.Info info = process.info();
            return new ProcessInfo(
                    info.command().orElse(""),
                    info.arguments().map(List::of).orElse(List.of()),
                    info.user().orElse(""),
                    info.startInstant());
        } catch (RuntimeException unreadable) {
            return new ProcessInfo("", List.of(), "", Optional.empty());
        }
    }
}

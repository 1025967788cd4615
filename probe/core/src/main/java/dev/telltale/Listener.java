package dev.telltale;

import java.nio.file.Path;
import java.util.Optional;

/** The open socket. Most programs never close it: a normal exit delivers the last events and removes it. */
public interface Listener extends AutoCloseable {
    /** The socket's path; empty if it could not be opened, or has been closed. */
    Optional<Path> socket();

    /**
     * Delivers what is buffered, waiting two seconds at most, then disconnects the consoles, removes their handlers, ends a
     * recording and stops the probe's threads. Call it when a web application is undeployed, so that its class loader can
     * be collected. The program's own handlers stay, and {@link Telltale#listen()} may be called again.
     */
    @Override
    void close();
}

package dev.telltale.internal.server;

import dev.telltale.internal.protocol.SocketDirectory;
import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;

/** The listening socket and its file. */
final class ListeningSocket {
    private final Path directory;
    private final Path path;
    private ServerSocketChannel channel;

    private ListeningSocket(Path directory, Path path) throws IOException {
        this.directory = directory;
        this.path = path;
        this.channel = bind(directory, path);
    }

    static ListeningSocket open() throws IOException {
        Path directory = SocketDirectory.locate();
        return new ListeningSocket(
                directory,
                SocketDirectory.socket(directory, ProcessHandle.current().pid()));
    }

    Path path() {
        return path;
    }

    ServerSocketChannel channel() {
        return channel;
    }

    /** Binds again if the file was deleted, for example by a cleaner of temporary files. Returns whether it did. */
    boolean repair() {
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        try {
            ServerSocketChannel fresh = bind(directory, path);
            ServerSocketChannel old = channel;
            channel = fresh;
            old.close();
            return true;
        } catch (IOException notYet) {
            return false;
        }
    }

    void close() {
        if (!channel.isOpen()) {
            return;
        }
        try {
            channel.close();
            Files.deleteIfExists(path);
        } catch (IOException leftBehind) {
            // Consoles ignore a socket file that refuses connections.
        }
    }

    private static ServerSocketChannel bind(Path directory, Path path) throws IOException {
        SocketDirectory.prepare(directory);
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            removeIfStale(path);
        }
        ServerSocketChannel channel = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            channel.bind(UnixDomainSocketAddress.of(path)).configureBlocking(false);
            PosixFileAttributeView mode = Files.getFileAttributeView(path, PosixFileAttributeView.class);
            if (mode != null) {
                mode.setPermissions(PosixFilePermissions.fromString("rw-------"));
            }
            return channel;
        } catch (IOException e) {
            channel.close();
            throw new IOException(
                    "The socket " + path + " cannot be opened (" + e.getMessage() + "). Set " + SocketDirectory.VARIABLE
                            + " to a private directory on a local disk.",
                    e);
        }
    }

    /** A killed program may have had this pid. A live owner is another copy of the library, or another container. */
    private static void removeIfStale(Path path) throws IOException {
        try (SocketChannel trial = SocketChannel.open(StandardProtocolFamily.UNIX)) {
            trial.configureBlocking(false);
            trial.connect(UnixDomainSocketAddress.of(path));
        } catch (ConnectException stale) {
            Files.delete(path);
            return;
        }
        throw new IOException(
                "Something else is listening on " + path + ": a second copy of the library in this JVM, or"
                        + " a container with the same pid. Share one copy, or give each its own "
                        + SocketDirectory.VARIABLE + ".");
    }
}

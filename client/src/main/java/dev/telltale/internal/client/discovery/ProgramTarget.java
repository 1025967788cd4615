package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.LiveTarget;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** A program on this machine. A later run is a socket with its name that was not there beside it. */
final class ProgramTarget implements LiveTarget {
    private final Sockets sockets;
    /** Sockets that are known to be other programs', twins of this one included. */
    private final Set<Path> others = new HashSet<>();

    private final String name;
    private Path socket;

    ProgramTarget(Sockets sockets, String name, Path socket) {
        this.sockets = sockets;
        this.name = name;
        this.socket = socket;
    }

    @Override
    public String label() {
        return name;
    }

    @Override
    public synchronized Path reach() throws ClientException {
        others.addAll(sockets.files());
        others.remove(socket);
        return socket;
    }

    @Override
    public synchronized Optional<Path> findAgain(String helloName) throws InterruptedException {
        try {
            Set<Path> files = new HashSet<>(sockets.files());
            others.retainAll(files);
            files.removeAll(others);
            for (Path file : files) {
                Optional<Program> program =
                        Sockets.peek(file).filter(found -> !found.java().isEmpty());
                if (program.isPresent() && program.get().name().equals(helloName)) {
                    socket = file;
                    return Optional.of(file);
                }
                program.ifPresent(other -> others.add(file));
            }
        } catch (ClientException unusableDirectory) {
            // No program can listen there either, until that is mended.
        }
        return Optional.empty();
    }
}

package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.LiveTarget;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A program on this machine. A later run is a socket with its name that was not there beside it. */
final class ProgramTarget implements LiveTarget {
    private final ProbeSockets sockets;
    /** Sockets that are known to be other programs', twins of this one included. */
    private final Set<Path> others = new HashSet<>();

    private final String name;
    private long pid;
    private @Nullable Path socket;

    /** The process that was chosen, known by its start time too, so that a later one with its pid is never attached to. */
    private Optional<ProcessHandle> process;

    ProgramTarget(ProbeSockets sockets, Program program) {
        this.sockets = sockets;
        this.name = program.name();
        this.pid = program.pid();
        this.socket = program.socket();
        this.process = ProcessHandle.of(pid);
    }

    @Override
    public String label() {
        return name;
    }

    @Override
    public synchronized Path reach() throws ClientException, InterruptedException {
        Path open = socket;
        if (open == null || !Files.exists(open)) {
            if (process.filter(ProcessHandle::isAlive).isEmpty()) {
                throw new ClientException(name + " (" + pid + ") has exited. \"ps\" lists the running programs.");
            }
            open = Attacher.load(pid, sockets.directory());
            socket = open;
        }
        others.addAll(sockets.files());
        others.remove(open);
        return open;
    }

    @Override
    public synchronized void loadAgent(long helloPid) throws ClientException, InterruptedException {
        Attacher.supply(helloPid, Objects.requireNonNull(socket, "not reached"));
    }

    @Override
    public synchronized Optional<Path> findAgain(String helloName) throws InterruptedException {
        try {
            Set<Path> files = new HashSet<>(sockets.files());
            others.retainAll(files);
            files.removeAll(others);
            for (Path file : files) {
                Optional<Program> program =
                        ProbeSockets.peek(file).filter(found -> !found.java().isEmpty());
                if (program.isPresent() && program.get().name().equals(helloName)) {
                    socket = file;
                    pid = program.get().pid();
                    process = ProcessHandle.of(pid);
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

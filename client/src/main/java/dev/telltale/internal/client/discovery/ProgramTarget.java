package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.LiveTarget;
import dev.telltale.internal.client.feed.RestartSearch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A program on this machine. It moves on to each new run that a {@link ProcessRestartSearch} finds. */
final class ProgramTarget implements LiveTarget {
    private final ProbeSockets sockets;
    private final String name;
    private volatile Reached current;

    /**
     * One run.
     *
     * @param process it includes the start time, so a later process with the same pid is never attached to
     * @param socket null until it listens
     * @param identity null if it is no JVM of this user on this machine
     * @param listenedByItself whether it had a socket before this console came
     * @param otherSockets those of the programs that ran at the same time
     */
    record Reached(
            long pid,
            Optional<ProcessHandle> process,
            @Nullable Path socket,
            @Nullable LaunchIdentity identity,
            Instant began,
            boolean listenedByItself,
            Set<Path> otherSockets) {}

    ProgramTarget(ProbeSockets sockets, Program program) {
        this.sockets = sockets;
        this.name = program.name();
        this.current = describe(program.pid(), program.socket(), program.listening());
    }

    @Override
    public String label() {
        return name;
    }

    @Override
    public long pid() {
        return current.pid();
    }

    @Override
    public synchronized Path reach() throws ClientException, InterruptedException {
        Reached run = current;
        Path socket = run.socket();
        if (socket == null || !Files.exists(socket)) {
            if (run.process().filter(ProcessHandle::isAlive).isEmpty()) {
                throw new ClientException(name + " (" + run.pid() + ") has exited. \"ps\" lists the running programs.");
            }
            socket = Attacher.load(run.pid(), sockets.directory());
            current = describe(run.pid(), socket, run.listenedByItself());
        }
        return socket;
    }

    @Override
    public synchronized void loadAgent(long helloPid) throws ClientException, InterruptedException {
        Attacher.supply(helloPid, Objects.requireNonNull(current.socket(), "not reached"));
    }

    @Override
    public boolean isDebugged() {
        return current.process()
                .map(JvmProcess::new)
                .filter(jvm -> jvm.options().matches("(?s).*-(agentlib:jdwp|Xrunjdwp).*"))
                .isPresent();
    }

    @Override
    public RestartSearch searchForRestart(RestartSearch.Ending ending) {
        return new ProcessRestartSearch(this, sockets, current, ending);
    }

    void moveTo(long pid, Path socket) {
        current = describe(pid, socket, current.listenedByItself());
    }

    /** The socket of a later run than the given one, if this target has moved on to one that is still there. */
    Optional<Path> socketAfter(Reached old) {
        Reached run = current;
        return run.pid() != old.pid()
                        && run.process().filter(ProcessHandle::isAlive).isPresent()
                ? Optional.ofNullable(run.socket()).filter(Files::exists)
                : Optional.empty();
    }

    /** The command line is read now, because a launcher deletes its argument file when the program ends. */
    private Reached describe(long pid, @Nullable Path socket, boolean listenedByItself) {
        Optional<ProcessHandle> process = ProcessHandle.of(pid);
        Optional<JvmProcess> local = process.map(JvmProcess::new)
                .filter(jvm -> jvm.isOurs() && jvm.isJvm() && (socket == null || jvm.mayHaveProbe()));
        Set<Path> others = new HashSet<>();
        try {
            others.addAll(sockets.files());
        } catch (ClientException unusableDirectory) {
            // No program can listen there either.
        }
        others.remove(socket);
        return new Reached(
                pid,
                process,
                socket,
                local.map(JvmProcess::identity).orElse(null),
                local.map(JvmProcess::startTime).orElse(Instant.EPOCH),
                listenedByItself,
                others);
    }
}

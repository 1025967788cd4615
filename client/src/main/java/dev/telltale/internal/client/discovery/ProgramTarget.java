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

/** A program on this machine. A restart is recognised as a new socket whose program has the same name. */
final class ProgramTarget implements LiveTarget {
    private final ProbeSockets sockets;
    /** The sockets of other programs, including those with the same name that ran at the same time. */
    private final Set<Path> otherSockets = new HashSet<>();

    private final String name;
    private long pid;
    private @Nullable Path socket;

    /** The handle includes the start time, so a later process with the same pid is never attached to. */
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
        otherSockets.addAll(sockets.files());
        otherSockets.remove(open);
        return open;
    }

    @Override
    public synchronized void loadAgent(long helloPid) throws ClientException, InterruptedException {
        Attacher.supply(helloPid, Objects.requireNonNull(socket, "not reached"));
    }

    @Override
    public synchronized boolean isDebugged() {
        return process.map(JvmProcess::new)
                .filter(jvm -> jvm.options().matches("(?s).*-(agentlib:jdwp|Xrunjdwp).*"))
                .isPresent();
    }

    @Override
    public synchronized Optional<Path> findAgain(String helloName) throws InterruptedException {
        try {
            Set<Path> files = new HashSet<>(sockets.files());
            otherSockets.retainAll(files);
            files.removeAll(otherSockets);
            for (Path file : files) {
                Optional<Program> program =
                        ProbeSockets.peek(file).filter(found -> !found.java().isEmpty());
                if (program.isPresent() && program.get().name().equals(helloName)) {
                    socket = file;
                    pid = program.get().pid();
                    process = ProcessHandle.of(pid);
                    return Optional.of(file);
                }
                program.ifPresent(other -> otherSockets.add(file));
            }
        } catch (ClientException unusableDirectory) {
            // No program can listen there either, until that is fixed.
        }
        return Optional.empty();
    }
}

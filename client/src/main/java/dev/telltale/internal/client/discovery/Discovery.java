package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.FileFeeds;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.protocol.SocketDirectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Lists programs and chooses targets. */
public final class Discovery {
    private final Sockets sockets;

    public Discovery() {
        this(SocketDirectory.locate());
    }

    public Discovery(Path socketDirectory) {
        sockets = new Sockets(socketDirectory);
    }

    /** Sorted by pid. */
    public List<Program> programs() throws ClientException, InterruptedException {
        return sockets.listening();
    }

    /** The only listening program, if there is exactly one. Otherwise the user picks. */
    public Optional<Target> only() throws ClientException, InterruptedException {
        List<Program> listening = sockets.listening();
        return listening.size() == 1 ? Optional.of(target(listening.get(0))) : Optional.empty();
    }

    public Target target(Program program) throws ClientException {
        if (program.socket() == null) {
            throw new ClientException(program + " is not listening. Call Telltale.listen() in it.");
        }
        return new ProgramTarget(sockets, program.name(), program.socket());
    }

    /** What the user means by a pid, a part of a program's name, a socket's path or a file's. */
    public Target resolve(String text) throws ClientException, InterruptedException {
        boolean isPid = text.matches("\\d{1,18}");
        Optional<Target> file = isPid ? Optional.empty() : file(text);
        if (file.isPresent()) {
            return file.get();
        }
        List<Program> all = programs();
        String wanted = text.toLowerCase(Locale.ROOT);
        List<Program> exact = all.stream()
                .filter(program -> isPid
                        ? program.pid() == Long.parseLong(text)
                        : program.name().equalsIgnoreCase(text))
                .toList();
        List<Program> matches = isPid || !exact.isEmpty()
                ? exact
                : all.stream()
                        .filter(program ->
                                program.name().toLowerCase(Locale.ROOT).contains(wanted))
                        .toList();
        if (matches.size() == 1) {
            return target(matches.get(0));
        } else if (matches.isEmpty()) {
            throw new ClientException("No program or file matches \"" + text + "\". "
                    + (all.isEmpty()
                            ? "No program is running; \"telltale demo\" starts one."
                            : "Running: " + list(all) + "."));
        }
        throw new ClientException("Several programs match \"" + text + "\": " + list(matches) + ". Give the pid.");
    }

    /** A directory is passed over: a project's folder often has its program's name. */
    private static Optional<Target> file(String text) {
        try {
            Path path = Path.of(text);
            BasicFileAttributes found = Files.readAttributes(path, BasicFileAttributes.class);
            if (found.isDirectory()) {
                return Optional.empty();
            }
            return Optional.of(found.isOther() ? new SocketTarget(path) : FileFeeds.target(path));
        } catch (IOException | InvalidPathException noSuchFile) {
            return Optional.empty();
        }
    }

    private static String list(List<Program> programs) {
        return programs.stream().map(Program::toString).collect(Collectors.joining(", "));
    }
}

package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.ProbeConnection;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.SocketDirectory;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** The programs that have a socket in one directory. */
final class ProbeSockets {
    private static final Duration PEEK_TIMEOUT = Duration.ofSeconds(3);
    /** A program binds its socket a moment before it listens on it. */
    private static final Duration STALE_AFTER = Duration.ofSeconds(5);

    private final Path directory;

    ProbeSockets(Path directory) {
        this.directory = directory;
    }

    /** Sorted by pid. All are asked at once, so several stopped programs cause only one timeout. */
    List<Program> listening() throws ClientException, InterruptedException {
        List<FutureTask<Optional<Program>>> answers = new ArrayList<>();
        for (Path socket : files()) {
            FutureTask<Optional<Program>> answer = new FutureTask<>(() -> peek(socket));
            ProbeConnection.daemon("telltale-peek", answer).start();
            answers.add(answer);
        }
        List<Program> programs = new ArrayList<>();
        for (FutureTask<Optional<Program>> answer : answers) {
            try {
                answer.get().ifPresent(programs::add);
            } catch (ExecutionException e) {
                throw new ClientException("Listing the programs failed: " + e.getCause() + ". Try again.", e);
            }
        }
        programs.sort(Comparator.comparingLong(Program::pid));
        return programs;
    }

    Optional<Program> listening(long pid) throws ClientException, InterruptedException {
        Path socket = directory.resolve(pid + SocketDirectory.SUFFIX);
        return files().contains(socket) ? peek(socket) : Optional.empty();
    }

    Path directory() {
        return directory;
    }

    /** The socket files, stale or not. */
    List<Path> files() throws ClientException {
        if (!Files.exists(directory, LinkOption.NOFOLLOW_LINKS)) {
            return List.of();
        }
        try {
            SocketDirectory.check(directory);
            try (Stream<Path> files = Files.list(directory)) {
                return files.filter(file -> String.valueOf(file.getFileName()).matches("\\d{1,18}\\.sock"))
                        .toList();
            }
        } catch (IOException e) {
            throw new ClientException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Empty for a socket that a killed program left, which is removed. A program that is too busy to answer is listed. */
    static Optional<Program> peek(Path socket) throws InterruptedException {
        try (ProbeConnection connection =
                ProbeConnection.open(socket, ProbeConnection.Mode.PEEK, PEEK_TIMEOUT, frame -> {})) {
            Message hello = connection.hello();
            return Optional.of(new Program(hello.number("pid"), hello.text("name"), socket, hello.text("java")));
        } catch (ClientException e) {
            if (e.getCause() instanceof ConnectException) {
                removeIfStale(socket);
            }
            String digits = String.valueOf(socket.getFileName()).replace(SocketDirectory.SUFFIX, "");
            boolean isRunning = !(e.getCause() instanceof IOException) && digits.matches("\\d{1,18}");
            return isRunning
                    ? Optional.of(new Program(Long.parseLong(digits), "(not answering)", socket, ""))
                    : Optional.empty();
        }
    }

    private static void removeIfStale(Path socket) {
        try {
            boolean isSocket = Files.readAttributes(socket, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                    .isOther();
            if (isSocket
                    && Files.getLastModifiedTime(socket)
                            .toInstant()
                            .plus(STALE_AFTER)
                            .isBefore(Instant.now())) {
                Files.delete(socket);
            }
        } catch (IOException goneOrReadOnly) {
            // It is not listed either way.
        }
    }
}

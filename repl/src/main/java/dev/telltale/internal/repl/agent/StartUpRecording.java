package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.ProbeConnection;
import dev.telltale.internal.protocol.Checksum;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.RecordingHeader;
import dev.telltale.internal.protocol.SocketDirectory;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ConnectException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Watches a program from its first instruction, so that its start can be looked at afterwards. */
final class StartUpRecording implements ProbeConnection.Receiver {
    private static final long MAX_NANOS = TimeUnit.MINUTES.toNanos(1);
    private static final long MAX_BYTES = 64 << 20;
    private static final Duration KEPT_FOR = Duration.ofDays(1);
    private static final String SUFFIX = "-start.telltale";

    private final OutputStream file;
    private final long began = System.nanoTime();
    private final CountDownLatch done = new CountDownLatch(1);
    private final Checksum checksum = new Checksum();
    private long written;

    private StartUpRecording(OutputStream file) {
        this.file = file;
    }

    /** Returns when the recording ends. A failure is reported, and does not stop the program. */
    static void record(Process program, Path directory, CommandContext context) throws InterruptedException {
        try {
            Path socket = SocketDirectory.socket(directory, program.pid());
            long began = System.nanoTime();
            while (!program.waitFor(5, TimeUnit.MILLISECONDS) && System.nanoTime() - began < MAX_NANOS) {
                if (Files.exists(socket) && record(socket, program.pid(), context)) {
                    return;
                }
            }
        } catch (IOException | ClientException e) {
            context.warn("The start is not recorded: " + e.getMessage());
        }
    }

    /** Returns false if the socket does not accept connections yet. */
    private static boolean record(Path socket, long pid, CommandContext context)
            throws IOException, ClientException, InterruptedException {
        Path path = socket.resolveSibling(pid + SUFFIX);
        SocketDirectory.check(path.resolveSibling(""));
        removeOld(path.resolveSibling(""));
        try (OutputStream file = Files.newOutputStream(path)) {
            file.write(RecordingHeader.bytes());
            StartUpRecording recording = new StartUpRecording(file);
            try (ProbeConnection unused =
                    ProbeConnection.open(socket, ProbeConnection.Mode.SAMPLE, ProbeConnection.PATIENCE, recording)) {
                // Not wrapped, so that each command can be copied whole.
                context.screen()
                        .note(List.of(
                                hint("Telltale: watch it now with ", "telltale -t " + pid),
                                hint("Telltale: see its start with ", "telltale -t " + path + " doctor")));
                recording.done.await();
            }
            return true;
        } catch (ClientException e) {
            Files.deleteIfExists(path);
            if (e.getCause() instanceof ConnectException) {
                return false;
            }
            throw e;
        }
    }

    private static Line hint(String text, String command) {
        return Line.of(text, Style.DIM).add(command, Style.COMMAND);
    }

    @Override
    public void accept(Frame frame) throws IOException {
        if (done.getCount() == 0) {
            return;
        }
        file.write(checksum.encode(frame));
        written += frame.length();
        if (frame.kind() == Frame.TICK && (written > MAX_BYTES || System.nanoTime() - began > MAX_NANOS)) {
            file.write(checksum.encode(Frame.json(Frame.BYE, Map.of("reason", "closed"))));
            done.countDown();
        }
    }

    @Override
    public void ended(String reason) {
        done.countDown();
    }

    private static void removeOld(Path directory) throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "*" + SUFFIX)) {
            for (Path old : files) {
                if (Files.getLastModifiedTime(old).toInstant().plus(KEPT_FOR).isBefore(Instant.now())) {
                    Files.deleteIfExists(old);
                }
            }
        }
    }
}

package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.discovery.LaunchedJvms;
import dev.telltale.internal.client.discovery.Program;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.recording.LaunchRecorder;
import dev.telltale.internal.client.recording.ModelSnapshot;
import dev.telltale.internal.client.recording.RecordingTarget;
import dev.telltale.internal.protocol.SocketDirectory;
import dev.telltale.internal.repl.command.CommandContext;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Records the JVMs of one {@code run}, from their first instruction to the command's end. */
final class LaunchWatch implements AutoCloseable {
    private static final long START_NANOS = TimeUnit.MINUTES.toNanos(1);
    private static final long POLL_MILLIS = 10;

    /** A build's forks may end a moment after the build tool, as they do on Ctrl-C. */
    private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(3);

    private static final Duration KEPT_FOR = Duration.ofDays(1);

    private final CommandContext context;
    private final Path directory;
    private final Path startFile;
    private final Path runFile;
    private final @Nullable LaunchedJvms launched;
    private final LaunchRecorder applications;

    /** Kept apart, so that compiling and downloading do not hide what the tests did. */
    private final LaunchRecorder buildTools = new LaunchRecorder(null, 0);

    private final Map<Long, LaunchRecorder> followed = new LinkedHashMap<>();
    private final Set<Long> connected = new HashSet<>();
    private final long began = System.nanoTime();
    private final long forNanos;
    private int applicationJvms;

    /**
     * What was seen.
     *
     * @param recording null if it could not be saved
     * @param inBuildTool whether the model is that of the build tool's own JVM
     */
    record Outcome(Model model, @Nullable Path recording, int jvms, boolean inBuildTool) {}

    /**
     * @param launched null if the command is the one JVM
     * @param forNanos for how long to record; 0 for not at all
     */
    LaunchWatch(CommandContext context, long pid, @Nullable LaunchedJvms launched, long forNanos) {
        this.context = context;
        this.directory = context.session().discovery().directory();
        this.launched = launched;
        this.forNanos = forNanos;
        this.startFile = directory.resolve(pid + "-start" + RecordingTarget.EXTENSION);
        this.runFile = directory.resolve(pid + "-run" + RecordingTarget.EXTENSION);
        if (launched == null) {
            applications = new LaunchRecorder(startFile, START_NANOS);
            followed.put(pid, applications);
            applicationJvms = 1;
        } else {
            applications = new LaunchRecorder(runFile, Long.MAX_VALUE);
        }
    }

    /** Returns when the command has ended. An interrupt asks it to stop, and the wait goes on. */
    void follow(ChildProgram program) {
        while (program.process().isAlive()) {
            try {
                poll();
                program.process().waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS);
            } catch (InterruptedException stopRequest) {
                program.askToStop();
            }
        }
        Thread.interrupted();
        long ended = System.nanoTime();
        while ((applications.isStreaming() || buildTools.isStreaming()) && System.nanoTime() - ended < LINGER_NANOS) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
        }
    }

    /** Stops recording. Empty if no JVM was watched. */
    Optional<Outcome> finish() {
        close();
        if (connected.isEmpty()) {
            return Optional.empty();
        }
        // Without a fork, the tests or the application run inside the build tool.
        boolean inBuildTool = applications.model().sources().isEmpty()
                || (hasRoutes(buildTools.model()) && !hasRoutes(applications.model()));
        LaunchRecorder chosen = inBuildTool ? buildTools : applications;
        Path recording = chosen.wholeRecording().orElseGet(() -> save(chosen.model()));
        return Optional.of(new Outcome(chosen.model(), recording, inBuildTool ? 1 : applicationJvms, inBuildTool));
    }

    @Override
    public void close() {
        applications.close();
        buildTools.close();
    }

    private void poll() throws InterruptedException {
        for (Program program : launched == null ? List.<Program>of() : launched.admit()) {
            boolean isApplication = program.purpose() == Program.Purpose.APPLICATION;
            followed.put(program.pid(), isApplication ? applications : buildTools);
            applicationJvms += isApplication ? 1 : 0;
        }
        if (System.nanoTime() - began >= forNanos) {
            followed.clear();
            close();
        }
        followed.keySet().removeIf(pid -> ProcessHandle.of(pid).isEmpty());
        for (Map.Entry<Long, LaunchRecorder> each : Map.copyOf(followed).entrySet()) {
            connect(each.getKey(), each.getValue());
        }
    }

    /** A JVM is connected again if it opens a new socket, as it does when it loads its own copy of the library. */
    private void connect(long pid, LaunchRecorder recorder) throws InterruptedException {
        try {
            Path socket = SocketDirectory.socket(directory, pid);
            if (connected.isEmpty() && Files.exists(socket)) {
                SocketDirectory.check(directory);
                removeOldRecordings();
            }
            if (recorder.follow(socket) && connected.add(pid) && launched == null) {
                // Not wrapped, so that each command can be copied whole.
                context.screen()
                        .note(List.of(
                                RunReport.hint("watch it now with ", "telltale -t " + pid),
                                RunReport.hint(
                                        "see its start with ",
                                        "telltale -t " + RunReport.word(startFile) + " doctor")));
            }
        } catch (IOException | ClientException e) {
            followed.remove(pid);
            if (ProcessHandle.of(pid).isPresent()) {
                context.warn("Telltale: the JVM " + pid + " is not recorded. " + e.getMessage());
            }
        }
    }

    private @Nullable Path save(Model model) {
        try {
            ModelSnapshot.of(model).save(runFile, true);
            return runFile;
        } catch (ClientException e) {
            context.warn("Telltale: the recording is not saved. " + e.getMessage());
            return null;
        }
    }

    private void removeOldRecordings() throws IOException {
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(directory, "*[0-9]-{start,run}" + RecordingTarget.EXTENSION)) {
            for (Path old : files) {
                if (Instant.ofEpochMilli(old.toFile().lastModified())
                        .plus(KEPT_FOR)
                        .isBefore(Instant.now())) {
                    Files.deleteIfExists(old);
                }
            }
        }
    }

    private static boolean hasRoutes(Model model) {
        return model.profile().workloads().stream()
                .anyMatch(stats -> stats.workload().kind() == Workload.Kind.ROUTE);
    }
}

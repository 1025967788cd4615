package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.ClientException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The JVMs that one command starts. The agent in each creates {@code PID.new} in a directory and waits. It starts only if
 * {@code PID.watch} holds its options when that file is deleted.
 */
public final class LaunchedJvms implements AutoCloseable {
    private static final String QUESTION = ".new";

    private final Path directory;
    private final String agentOptions;
    private final List<ProcessHandle> daemons = new CopyOnWriteArrayList<>();

    private LaunchedJvms(Path directory, String agentOptions) {
        this.agentOptions = agentOptions;
        this.directory = directory;
    }

    public static LaunchedJvms create(String agentOptions) throws ClientException {
        try {
            return new LaunchedJvms(Files.createTempDirectory("telltale"), agentOptions);
        } catch (IOException e) {
            throw new ClientException(
                    "A temporary directory cannot be made: " + e.getMessage() + ". Check java.io.tmpdir.", e);
        }
    }

    /** The agent's option that makes it ask. */
    public String option() {
        return AgentJar.option("internal.run", directory.toString());
    }

    /** Answers the JVMs that have begun since the last call, and returns those in which the agent will start. */
    public List<Program> admit() {
        List<Program> admitted = new ArrayList<>();
        try (DirectoryStream<Path> questions = Files.newDirectoryStream(directory, "*" + QUESTION)) {
            for (Path question : questions) {
                String pid = String.valueOf(question.getFileName()).replace(QUESTION, "");
                Optional<JvmProcess> jvm = pid.matches("\\d{1,18}")
                        ? ProcessHandle.of(Long.parseLong(pid)).map(JvmProcess::new)
                        : Optional.empty();
                Optional<Program> program = jvm.map(JvmProcess::asProgram);
                if (program.isPresent() && jvm.get().mayRunUserCode()) {
                    Files.writeString(directory.resolve(pid + ".watch"), agentOptions);
                    admitted.add(program.get());
                }
                Files.delete(question);
                if (program.isPresent() && program.get().purpose() == Program.Purpose.DAEMON) {
                    daemons.add(jvm.get().process());
                }
            }
        } catch (IOException | DirectoryIteratorException unanswered) {
            // A JVM that gets no answer goes on without the agent.
        }
        return admitted;
    }

    /** Ends the build daemons that the command has started, because they would pass its options on to later builds. */
    @Override
    public void close() {
        daemons.forEach(ProcessHandle::destroy);
        try (Stream<Path> files = Files.list(directory)) {
            files.forEach(file -> file.toFile().delete());
            Files.delete(directory);
        } catch (IOException | UncheckedIOException gone) {
            // It is in the temporary directory, and holds only empty files.
        }
        for (ProcessHandle daemon : daemons) {
            daemon.onExit().completeOnTimeout(daemon, 5, TimeUnit.SECONDS).join();
        }
    }
}

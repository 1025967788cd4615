package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.recording.CollectorTarget;
import dev.telltale.internal.client.recording.RecordingTarget;
import dev.telltale.internal.protocol.SocketDirectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Lists programs and chooses targets. */
public final class ProgramDiscovery {
    private final ProbeSockets sockets;

    public ProgramDiscovery() {
        this(SocketDirectory.locate());
    }

    public ProgramDiscovery(Path socketDirectory) {
        sockets = new ProbeSockets(socketDirectory);
    }

    /** The directory of the sockets. */
    public Path directory() {
        return sockets.directory();
    }

    /** All of the user's JVMs, sorted by pid, with build tools and daemons last. Listing neither attaches to any nor signals it. */
    public List<Program> programs() throws ClientException, InterruptedException {
        Map<Long, Program> byPid = new TreeMap<>();
        new JvmListing().programs().forEach(program -> byPid.put(program.pid(), program));
        sockets.listening().forEach(program -> byPid.put(program.pid(), named(program)));
        return byPid.values().stream()
                .sorted(Comparator.comparing(Program::purpose))
                .toList();
    }

    /** The only listening program, if there is exactly one, not counting build tools beside it. Otherwise the user picks. */
    public Optional<Target> only() throws ClientException, InterruptedException {
        List<Program> listening = prefer(
                sockets.listening().stream().map(ProgramDiscovery::named).toList(),
                program -> program.purpose() == Program.Purpose.APPLICATION);
        return listening.size() == 1 ? Optional.of(target(listening.get(0))) : Optional.empty();
    }

    /** Opening the target of a program that is not listening loads the agent into it. */
    public Target target(Program program) throws ClientException {
        return new ProgramTarget(sockets, program);
    }

    /** Finds the target for a pid, a part of a program's name, or the path of a socket or file. */
    public Target resolve(String text) throws ClientException, InterruptedException {
        if (text.matches("\\d{1,18}")) {
            long pid = Long.parseLong(text);
            Optional<Program> listening = sockets.listening(pid);
            return target(
                    listening.isPresent()
                            ? named(listening.get())
                            : AttachCheck.find(pid).asProgram());
        }
        Optional<CollectorTarget> collector = CollectorTarget.parse(text);
        if (collector.isPresent()) {
            return collector.get();
        }
        Optional<RecordingTarget> part = RecordingTarget.narrowed(text);
        if (part.isPresent()) {
            return part.get();
        }
        Optional<Target> file = file(text);
        if (file.isPresent()) {
            return file.get();
        }
        List<Program> all = programs();
        String wanted = text.toLowerCase(Locale.ROOT);
        Predicate<Program> byMainName =
                program -> program.mainName().toLowerCase(Locale.ROOT).contains(wanted);
        // Whoever types a project's name does not mean the tool that builds it.
        Predicate<Program> byProject = program -> program.purpose() == Program.Purpose.APPLICATION
                ? program.name().toLowerCase(Locale.ROOT).contains(wanted)
                : program.name().equalsIgnoreCase(text);
        List<Program> matches = text.isBlank()
                ? List.of()
                : all.stream().filter(byMainName.or(byProject)).toList();
        matches = prefer(matches, byMainName);
        matches = prefer(matches, program -> program.mainName().equalsIgnoreCase(text));
        matches = prefer(matches, Program::listening);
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

    /** A listening program gives only its main class's name. Its process tells more about a launcher. */
    private static Program named(Program listening) {
        return ProcessHandle.of(listening.pid())
                .map(JvmProcess::new)
                .map(JvmProcess::asProgram)
                .filter(process -> process.mainName().equals(listening.mainName()))
                .map(process -> new Program(
                        listening.pid(),
                        process.name(),
                        process.mainName(),
                        listening.socket(),
                        listening.java(),
                        process.purpose()))
                .orElse(listening);
    }

    private static List<Program> prefer(List<Program> programs, Predicate<Program> better) {
        return programs.stream().anyMatch(better)
                ? programs.stream().filter(better).toList()
                : programs;
    }

    /** Ignores a directory, because a project's folder often has the same name as its program. */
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

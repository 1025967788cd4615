package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.RestartSearch;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Finds the restart of a program on this machine. It takes a JVM of the same user with the same {@link LaunchIdentity}, which
 * began after the old one ended, if there is exactly one. A program that listens by itself is also found by its name.
 */
final class ProcessRestartSearch implements RestartSearch {
    /** With {@code kill} and a new start in one command, the new JVM can begin just before the old one says goodbye. */
    private static final Duration OVERLAP = Duration.ofMillis(150);

    /** One that began up to this long before the end may be a restart or a second copy, so the user is asked. */
    private static final Duration DOUBTFUL_OVERLAP = Duration.ofSeconds(3);

    /** Two copies that are started together must both be seen before either is taken. */
    private static final long SETTLE_NANOS = TimeUnit.MILLISECONDS.toNanos(1_000);

    private static final int ATTEMPTS = 3;

    private final ProgramTarget target;
    private final ProbeSockets sockets;
    private final Ending ending;
    private final ProgramTarget.Reached old;
    private final Map<ProcessHandle, Seen> seen = new HashMap<>();
    private final Set<Path> otherSockets = new HashSet<>();
    private Set<ProcessHandle> runningAtEnd = Set.of();
    private Instant end = Instant.now();
    private volatile List<Candidate> candidates = List.of();
    private volatile long chosenPid;

    /** A JVM that has finished starting, and how it compares with the old one. */
    private static final class Seen {
        final JvmProcess jvm;
        final LaunchIdentity.Match match;
        final boolean overlapped;
        final long sinceNanos = System.nanoTime();
        int failures;

        Seen(JvmProcess jvm, LaunchIdentity.Match match, boolean overlapped) {
            this.overlapped = overlapped;
            this.jvm = jvm;
            this.match = match;
        }

        long pid() {
            return jvm.process().pid();
        }
    }

    ProcessRestartSearch(ProgramTarget target, ProbeSockets sockets, ProgramTarget.Reached old, Ending ending) {
        this.target = target;
        this.sockets = sockets;
        this.old = old;
        this.ending = ending;
        otherSockets.addAll(old.otherSockets());
        markEnd();
    }

    @Override
    public List<Candidate> candidates() {
        return candidates;
    }

    @Override
    public void choose(long pid) {
        chosenPid = pid;
    }

    @Override
    public Optional<Path> poll() throws ClientException, InterruptedException {
        Optional<Path> foundByAnotherFeed = target.socketAfter(old);
        if (foundByAnotherFeed.isPresent()) {
            return foundByAnotherFeed;
        } else if (!ending.exited()
                && old.process().filter(ProcessHandle::isAlive).isPresent()) {
            // It has only closed its socket. Whoever did that does not want the agent back.
            markEnd();
            return sockets.listening(old.pid()).map(Program::socket);
        } else if (old.identity() == null) {
            return socketWithSameName();
        }
        List<Seen> alike = newJvms(old.identity());
        List<Seen> same = alike.stream()
                .filter(each -> !each.overlapped && isSameProgram(each))
                .toList();
        Optional<Seen> chosen =
                alike.stream().filter(each -> each.pid() == chosenPid).findFirst();
        if (chosen.isPresent() || same.size() == 1) {
            candidates = List.of();
            return take(chosen.orElseGet(() -> same.get(0)), chosen.isPresent());
        }
        candidates = (same.isEmpty() ? alike : same)
                .stream().map(each -> new Candidate(each.pid(), doubt(each))).toList();
        return Optional.empty();
    }

    private boolean isSameProgram(Seen each) {
        return each.match == LaunchIdentity.Match.SAME
                || (old.listenedByItself()
                        && !ending.mayAttach()
                        && each.jvm.asProgram().mainName().equals(ending.name()));
    }

    private Optional<Path> take(Seen next, boolean chosen) throws ClientException, InterruptedException {
        if (!chosen && ending.mayAttach() && System.nanoTime() - next.sinceNanos < SETTLE_NANOS) {
            return Optional.empty();
        }
        Optional<Path> socket = sockets.listening(next.pid()).map(Program::socket);
        if (socket.isEmpty() && (chosen || ending.mayAttach()) && next.failures < ATTEMPTS) {
            try {
                socket = Optional.of(Attacher.load(next.pid(), sockets.directory()));
            } catch (ClientException refused) {
                if (++next.failures == ATTEMPTS && next.jvm.process().isAlive()) {
                    throw refused;
                }
            }
        }
        socket.ifPresent(path -> target.moveTo(next.pid(), path));
        return socket;
    }

    /** The JVMs that began after the old one ended, and are like it. Each is examined only once. */
    private List<Seen> newJvms(LaunchIdentity wanted) {
        seen.keySet().removeIf(process -> !process.isAlive());
        for (JvmProcess jvm : new JvmListing().jvms(process -> !seen.containsKey(process))) {
            if (jvm.hasStarted()) {
                seen.put(jvm.process(), examine(jvm, wanted));
            }
        }
        return seen.values().stream()
                .filter(each -> each.match != LaunchIdentity.Match.DIFFERENT)
                .sorted(Comparator.comparingLong(Seen::pid))
                .toList();
    }

    private Seen examine(JvmProcess jvm, LaunchIdentity wanted) {
        Instant began = jvm.startTime();
        boolean overlapped = runningAtEnd.contains(jvm.process()) && began.isBefore(end.minus(OVERLAP));
        boolean isOld = old.process().equals(Optional.of(jvm.process()))
                || (overlapped && (began.isBefore(end.minus(DOUBTFUL_OVERLAP)) || began.isBefore(old.began())));
        return new Seen(jvm, isOld ? LaunchIdentity.Match.DIFFERENT : wanted.match(jvm.identity()), overlapped);
    }

    /** For a program that is no process of this machine, such as one in a container that shares the directory. */
    private Optional<Path> socketWithSameName() throws ClientException, InterruptedException {
        Set<Path> files = new HashSet<>(sockets.files());
        otherSockets.retainAll(files);
        files.removeAll(otherSockets);
        for (Path file : files) {
            Optional<Program> program =
                    ProbeSockets.peek(file).filter(found -> !found.java().isEmpty());
            if (program.isPresent() && program.get().name().equals(ending.name())) {
                target.moveTo(program.get().pid(), file);
                return Optional.of(file);
            }
            program.ifPresent(other -> otherSockets.add(file));
        }
        return Optional.empty();
    }

    private void markEnd() {
        end = Instant.now();
        runningAtEnd = Set.copyOf(new JvmListing().processes());
        seen.clear();
    }

    private static String doubt(Seen each) {
        return switch (each.match) {
            case SAME -> each.overlapped ? "began just before the old one ended" : "has the same command line";
            case UNKNOWN_DIRECTORY -> "has the same command line, but its directory is not known";
            case OTHER_ARGUMENTS, DIFFERENT -> "has other arguments";
        };
    }
}

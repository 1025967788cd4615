package dev.telltale.internal.client.discovery;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Lists the user's JVMs, without this one. A JVM is found by its counters file or by the name of its launcher. */
final class JvmListing {
    private final OperatingSystem system;
    private final Path countersDirectory;
    private final Supplier<Stream<ProcessHandle>> allProcesses;

    JvmListing() {
        this(OperatingSystem.current(), PerfData.directory(), ProcessHandle::allProcesses);
    }

    JvmListing(OperatingSystem system, Path countersDirectory, Supplier<Stream<ProcessHandle>> allProcesses) {
        this.system = system;
        this.countersDirectory = countersDirectory;
        this.allProcesses = allProcesses;
    }

    List<Program> programs() {
        Set<Long> pids = new TreeSet<>(pidsWithCounters());
        try (Stream<ProcessHandle> processes = allProcesses.get()) {
            processes.filter(this::hasJavaLauncher).forEach(process -> pids.add(process.pid()));
        } catch (RuntimeException listingFailed) {
            // This happens on macOS and in sandboxes. The counters still show nearly every JVM.
        }
        pids.remove(ProcessHandle.current().pid());
        List<Program> programs = new ArrayList<>();
        pids.forEach(pid -> describe(pid).ifPresent(programs::add));
        return programs;
    }

    private Optional<Program> describe(long pid) {
        return ProcessHandle.of(pid)
                .map(process -> new JvmProcess(process, system, countersDirectory))
                .filter(jvm -> jvm.isOurs() && jvm.isJvm())
                .map(JvmProcess::asProgram);
    }

    private boolean hasJavaLauncher(ProcessHandle process) {
        return system.isJavaLauncher(ProcessInfo.of(process).command());
    }

    private List<Long> pidsWithCounters() {
        try (Stream<Path> files = Files.list(countersDirectory)) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .filter(name -> name.matches("\\d{1,18}"))
                    .map(Long::valueOf)
                    .toList();
        } catch (IOException | UncheckedIOException noCounters) {
            return List.of();
        }
    }
}

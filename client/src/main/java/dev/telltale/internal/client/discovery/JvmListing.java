package dev.telltale.internal.client.discovery;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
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
        return jvms(process -> true).stream().map(JvmProcess::asProgram).toList();
    }

    /** Sorted by pid. Only the wanted processes are examined. */
    List<JvmProcess> jvms(Predicate<ProcessHandle> wanted) {
        Set<Long> pids = new TreeSet<>(pidsWithCounters());
        processes().stream().filter(wanted).filter(this::hasJavaLauncher).forEach(process -> pids.add(process.pid()));
        pids.remove(ProcessHandle.current().pid());
        return pids.stream()
                .flatMap(pid -> ProcessHandle.of(pid).stream())
                .filter(wanted)
                .map(process -> new JvmProcess(process, system, countersDirectory))
                .filter(jvm -> jvm.isOurs() && jvm.isJvm())
                .toList();
    }

    /** Every process that may be a JVM. */
    List<ProcessHandle> processes() {
        try (Stream<ProcessHandle> processes = allProcesses.get()) {
            return processes.toList();
        } catch (RuntimeException listingFailed) {
            // This happens on macOS and in sandboxes. The counters still show nearly every JVM.
            return pidsWithCounters().stream()
                    .flatMap(pid -> ProcessHandle.of(pid).stream())
                    .toList();
        }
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

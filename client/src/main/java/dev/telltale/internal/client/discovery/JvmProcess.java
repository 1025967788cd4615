package dev.telltale.internal.client.discovery;

import dev.telltale.internal.protocol.ProgramName;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What can be read about a process from outside, without attaching to it or signalling it. */
final class JvmProcess {
    /** Some systems give the start of a process only to the second. */
    private static final Duration START_TIME_ERROR = Duration.ofSeconds(1);

    private static final Pattern LIBRARY = Pattern.compile("(/.*)/lib/(\\w+/)+libjvm\\.so");
    /** A JVM that shows no sign of its progress is taken to have started after this long. */
    private static final Duration LONGEST_START = Duration.ofSeconds(3);

    private final ProcessHandle process;
    private final OperatingSystem system;
    private final ProcessInfo info;
    private final Map<String, String> counters;

    JvmProcess(ProcessHandle process) {
        this(process, OperatingSystem.current(), PerfData.directory());
    }

    JvmProcess(ProcessHandle process, OperatingSystem system, Path countersDirectory) {
        this.process = process;
        this.system = system;
        this.info = ProcessInfo.of(process);
        this.counters = PerfData.read(countersDirectory.resolve(Long.toString(process.pid())));
    }

    OperatingSystem system() {
        return system;
    }

    ProcessInfo info() {
        return info;
    }

    ProcessHandle process() {
        return process;
    }

    Program asProgram() {
        JavaCommand command = command();
        Optional<KnownLauncher> launcher = KnownLauncher.of(command);
        String published = counters.getOrDefault("sun.rt.javaCommand", "");
        String mainName =
                chosenName().orElseGet(() -> ProgramName.of(published.isEmpty() ? command.main() : published));
        return new Program(
                process.pid(),
                launcher.filter(known -> chosenName().isEmpty())
                        .map(known -> known.programName(command, directory()))
                        .orElse(mainName),
                mainName,
                null,
                version(),
                launcher.map(known -> known.purpose(command)).orElse(Program.Purpose.APPLICATION));
    }

    boolean mayRunUserCode() {
        JavaCommand command = command();
        // Scripts often ask for the version first.
        boolean onlyVersion =
                command.main().isEmpty() && command.options().stream().anyMatch(option -> option.endsWith("-version"));
        return !onlyVersion
                && KnownLauncher.of(command).map(KnownLauncher::mayRunUserCode).orElse(true);
    }

    LaunchIdentity identity() {
        return LaunchIdentity.of(command(), directory());
    }

    /** The counters have the exact time. The system's can be a second early, and is a script's if that became the JVM. */
    Instant startTime() {
        return wroteTheCounters()
                ? Instant.ofEpochMilli(Long.parseLong(counters.getOrDefault("sun.rt.createVmBeginTime", "0")))
                : info.started().orElse(Instant.EPOCH);
    }

    /**
     * Whether the JVM has set itself up. Before that, the attach signal would end it, or make it print its threads. One that
     * waits for a debugger has not started.
     */
    boolean hasStarted() {
        String doneMillis = counters.get("sun.rt.vmInitDoneTime");
        if (doneMillis != null && wroteTheCounters()) {
            return !doneMillis.equals("0");
        } else if (system.hasProc() && hasThread("Reference Handl")) {
            return hasThread("Notification Th") || hasThread("Common-Cleaner");
        }
        return startTime().plus(LONGEST_START).isBefore(Instant.now());
    }

    /** A JVM may have a launcher of its own, as IDEs and programs made by jpackage do. */
    boolean isJvm() {
        return system.hasProc()
                ? status("Tgid").equals("" + process.pid()) && proc("maps").contains("/libjvm.so")
                : system.isJavaLauncher(info.command()) || wroteTheCounters();
    }

    /** Whether it belongs to the user who runs this console. */
    boolean isOurs() {
        return system.hasProc()
                ? status("Uid").equals(new JvmProcess(ProcessHandle.current()).status("Uid"))
                : info.user().equals(ProcessInfo.of(ProcessHandle.current()).user());
    }

    /** Empty if it is not known. */
    String version() {
        String published = counters.get("java.property.java.version");
        Matcher library = LIBRARY.matcher(published == null ? proc("maps") : "");
        if (library.find()) {
            Matcher release = Pattern.compile("JAVA_VERSION=\"(.*)\"")
                    .matcher(read(Path.of(library.group(1).replaceFirst("/jre$", ""), "release")));
            return release.find() ? release.group(1) : "";
        }
        return published == null ? "" : published;
    }

    /** The value that the JVM's options give a boolean flag, such as {@code DisableAttachMechanism}. The last one wins. */
    Optional<Boolean> flag(String name) {
        Matcher setting = Pattern.compile("(?:-XX:|^|\\s)([-+])" + name + "\\b").matcher(options());
        Optional<Boolean> value = Optional.empty();
        while (setting.find()) {
            value = Optional.of(setting.group(1).equals("+"));
        }
        return value;
    }

    boolean refusesAttach() {
        String capabilities = counters.get("sun.rt.jvmCapabilities");
        return capabilities != null && !capabilities.isEmpty()
                ? capabilities.startsWith("0")
                : flag("DisableAttachMechanism").orElse(false);
    }

    /** True if it has a probe's thread, and also on systems that do not list threads. */
    boolean mayHaveProbe() {
        return !system.hasProc() || hasThread("telltale");
    }

    /** A field of the kernel's status file, or empty. */
    String status(String key) {
        return proc("status")
                .lines()
                .filter(line -> line.startsWith(key + ":"))
                .map(line -> line.substring(key.length() + 1).strip())
                .findFirst()
                .orElse("");
    }

    Path procPath(String name) {
        return Path.of("/proc", Long.toString(process.pid()), name);
    }

    String options() {
        if (counters.containsKey("java.rt.vmArgs") && !system.hasProc()) {
            return counters.get("java.rt.vmFlags") + " " + counters.get("java.rt.vmArgs");
        }
        // The counters cut long options short, so the command line is read too, in the order that the JVM applies them.
        List<String> options = new ArrayList<>(List.of(counters.getOrDefault("java.rt.vmArgs", "")));
        options.addAll(List.of(variable("JAVA_TOOL_OPTIONS"), variable("JDK_JAVA_OPTIONS")));
        options.addAll(JavaCommand.of(arguments(), this::argumentFile, Map.of()).options());
        options.add(variable("_JAVA_OPTIONS"));
        return String.join(" ", options);
    }

    private Optional<String> chosenName() {
        Matcher chosen = Pattern.compile("-Dtelltale\\.name=(\\S+)").matcher(options());
        return chosen.find() ? Optional.of(chosen.group(1)) : Optional.empty();
    }

    private JavaCommand command() {
        // The arguments of a launcher other than java are the program's own.
        boolean ownLauncher = !system.isJavaLauncher(info.command()) && counters.containsKey("sun.rt.javaCommand");
        return JavaCommand.of(ownLauncher ? List.of() : arguments(), this::argumentFile, counters);
    }

    /** Empty where the system does not tell. */
    private String directory() {
        try {
            return system.hasProc()
                    ? Files.readSymbolicLink(procPath("cwd")).toString().replaceFirst(" \\(deleted\\)$", "")
                    : "";
        } catch (IOException goneOrForbidden) {
            return "";
        }
    }

    private String argumentFile(String name) {
        try {
            return read(procPath("cwd").resolve(name));
        } catch (InvalidPathException notInThisLocale) {
            return "";
        }
    }

    /** @param name as the kernel has it: the first 15 characters */
    private boolean hasThread(String name) {
        try (Stream<Path> threads = Files.list(procPath("task"))) {
            return threads.anyMatch(
                    thread -> read(thread.resolve("comm")).strip().equals(name));
        } catch (IOException | UncheckedIOException gone) {
            return false;
        }
    }

    private List<String> arguments() {
        if (!system.hasProc()) {
            return info.arguments();
        }
        List<String> words = List.of(proc("cmdline").split("\0"));
        return words.subList(Math.min(1, words.size()), words.size());
    }

    private String variable(String name) {
        return Stream.of(proc("environ").split("\0"))
                .filter(entry -> entry.startsWith(name + "="))
                .map(entry -> entry.substring(name.length() + 1))
                .findFirst()
                .orElse("");
    }

    /**
     * A killed JVM leaves its counters file behind, and any program may get its pid later. Such a program started after
     * the JVM in the file did.
     */
    private boolean wroteTheCounters() {
        String createdMillis = counters.get("sun.rt.createVmBeginTime");
        if (createdMillis == null || !createdMillis.matches("\\d{1,18}")) {
            return false;
        }
        Instant latestStart =
                Instant.ofEpochMilli(Long.parseLong(createdMillis)).plus(START_TIME_ERROR);
        return info.started().filter(latestStart::isAfter).isPresent();
    }

    private String proc(String name) {
        return system.hasProc() ? read(procPath(name)) : "";
    }

    private static String read(Path file) {
        try {
            return Files.isRegularFile(file) ? new String(Files.readAllBytes(file), StandardCharsets.UTF_8) : "";
        } catch (IOException goneOrForbidden) {
            return "";
        }
    }
}

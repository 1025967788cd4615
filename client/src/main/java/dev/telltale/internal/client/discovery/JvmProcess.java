package dev.telltale.internal.client.discovery;

import dev.telltale.internal.protocol.ProgramName;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What can be read about a process from outside, without attaching to it or signalling it. */
final class JvmProcess {
    /** Some systems give the start of a process only to the second. */
    private static final Duration START_TIME_ERROR = Duration.ofSeconds(1);

    private static final Pattern LIBRARY = Pattern.compile("(/.*)/lib/(\\w+/)+libjvm\\.so");
    private static final Set<String> OPTIONS_WITH_A_VALUE = Set.of(
            "-cp",
            "-classpath",
            "--class-path",
            "-p",
            "--module-path",
            "--upgrade-module-path",
            "--add-modules",
            "--limit-modules",
            "--add-opens",
            "--add-exports",
            "--add-reads",
            "--patch-module",
            "--enable-native-access",
            "--source");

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
        return new Program(process.pid(), name(), null, version());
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
        try (Stream<Path> threads = Files.list(procPath("task"))) {
            return threads.anyMatch(
                    thread -> read(thread.resolve("comm")).strip().equals("telltale"));
        } catch (IOException noProc) {
            return !system.hasProc();
        }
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
        List<String> arguments = arguments();
        for (String option : arguments.subList(0, mainIndex(arguments))) {
            options.add(option.startsWith("@") ? read(procPath("cwd").resolve(option.substring(1))) : option);
        }
        options.add(variable("_JAVA_OPTIONS"));
        return String.join(" ", options);
    }

    private String name() {
        Matcher chosen = Pattern.compile("-Dtelltale\\.name=(\\S+)").matcher(options());
        if (chosen.find()) {
            return chosen.group(1);
        }
        List<String> arguments = arguments();
        String command = counters.getOrDefault("sun.rt.javaCommand", "");
        return ProgramName.of(
                command.isEmpty()
                        ? String.join(" ", arguments.subList(mainIndex(arguments), arguments.size()))
                        : command);
    }

    private List<String> arguments() {
        if (!system.hasProc()) {
            return info.arguments();
        }
        List<String> words = List.of(proc("cmdline").split("\0"));
        return words.subList(Math.min(1, words.size()), words.size());
    }

    /** The index of the argument that names the main class, jar or module. */
    private static int mainIndex(List<String> arguments) {
        int at = 0;
        while (at < arguments.size() && arguments.get(at).matches("(?s)[-@].*")) {
            at += OPTIONS_WITH_A_VALUE.contains(arguments.get(at)) ? 2 : 1;
        }
        return Math.min(at, arguments.size());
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

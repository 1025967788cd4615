package dev.telltale.internal.client.discovery;

import dev.telltale.internal.protocol.ProgramName;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What can be learnt of a process from outside, without attaching to it or signalling it. */
final class JvmProcess {
    static final boolean HAS_PROC = Files.exists(Path.of("/proc/self/status"));

    private static final Pattern LIBRARY = Pattern.compile("(/.*)/lib/(\\w+/)+libjvm\\.so");
    private static final Set<String> TAKE_A_VALUE = Set.of(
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
    private final Map<String, String> counters;

    JvmProcess(ProcessHandle process) {
        this.process = process;
        this.counters = PerfData.of(process.pid());
    }

    /** This user's JVMs, but for this one. Those that publish no counters are found by their program's name. */
    static List<JvmProcess> all() {
        return ProcessHandle.allProcesses()
                .filter(process -> !process.equals(ProcessHandle.current()))
                .filter(process -> isJavaCommand(process)
                        || Files.exists(PerfData.directory().resolve("" + process.pid())))
                .map(JvmProcess::new)
                .filter(jvm -> jvm.isOurs() && jvm.isJvm())
                .toList();
    }

    ProcessHandle process() {
        return process;
    }

    Program asProgram() {
        return new Program(process.pid(), name(), null, version());
    }

    /** A killed JVM leaves its counters behind, and its pid may have gone to any program since. */
    boolean isJvm() {
        return HAS_PROC
                ? status("Tgid").equals("" + process.pid()) && proc("maps").contains("/libjvm.so")
                : isJavaCommand(process);
    }

    boolean isOurs() {
        return HAS_PROC
                ? status("Uid").equals(new JvmProcess(ProcessHandle.current()).status("Uid"))
                : process.info().user().equals(ProcessHandle.current().info().user());
    }

    /** Empty if it cannot be told. */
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

    /** The last of the JVM's options to set a boolean flag, such as {@code DisableAttachMechanism}. */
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

    /** Whether it has a probe's thread, or that cannot be told. */
    boolean mayHaveProbe() {
        try (Stream<Path> threads = Files.list(procPath("task"))) {
            return threads.anyMatch(
                    thread -> read(thread.resolve("comm")).strip().equals("telltale"));
        } catch (IOException noProc) {
            return !HAS_PROC;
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
        if (counters.containsKey("java.rt.vmArgs") && !HAS_PROC) {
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
        if (!HAS_PROC) {
            return List.of(process.info().arguments().orElse(new String[0]));
        }
        List<String> words = List.of(proc("cmdline").split("\0"));
        return words.subList(Math.min(1, words.size()), words.size());
    }

    /** Where the main class, jar or module is named. */
    private static int mainIndex(List<String> arguments) {
        int at = 0;
        while (at < arguments.size() && arguments.get(at).matches("(?s)[-@].*")) {
            at += TAKE_A_VALUE.contains(arguments.get(at)) ? 2 : 1;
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

    private static boolean isJavaCommand(ProcessHandle process) {
        return process.info().command().orElse("").matches(".*[/\\\\]javaw?(\\.exe| \\(deleted\\))?");
    }

    private String proc(String name) {
        return read(procPath(name));
    }

    private static String read(Path file) {
        try {
            return Files.isRegularFile(file) ? new String(Files.readAllBytes(file), StandardCharsets.UTF_8) : "";
        } catch (IOException goneOrForbidden) {
            return "";
        }
    }
}

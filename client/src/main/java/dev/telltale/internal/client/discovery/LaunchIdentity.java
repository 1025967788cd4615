package dev.telltale.internal.client.discovery;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What stays the same when a program is started again: its directory and its command line, without the parts that launchers
 * change on each start. Agents, debug ports, memory options and the libraries on the class path are left out.
 *
 * @param directory empty where the system does not tell
 * @param code the first entry of the class path, which holds the program's own classes
 */
record LaunchIdentity(String directory, String main, String code, List<String> arguments, Set<String> properties) {
    /** Properties that IDEs add, or that differ between their Run and Debug. */
    private static final Pattern LAUNCHER_PROPERTY = Pattern.compile(
            "-D(idea\\.|intellij\\.|debugger\\.|kotlinx\\.coroutines\\.debug"
                    + "|com\\.sun\\.management\\.|java\\.rmi\\.server\\.|jdk\\.debug|visualvm\\.|rebel\\.|telltale\\.(?!name=)"
                    + "|spring\\.(jmx|liveBeansView|application\\.admin|output\\.ansi)|management\\.endpoints\\.jmx"
                    + "|(file|stdout|stderr|sun\\.stdout|sun\\.stderr)\\.encoding|org\\.gradle\\.|java\\.io\\.tmpdir).*");

    /** A temporary file is told by the long random number in its name. */
    private static final Pattern RANDOM_PART =
            Pattern.compile("(?:\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|\\d{6,}(?:_\\d+)?)(?=[^/\\\\]*$)");

    /** How alike two launches are. */
    enum Match {
        SAME,
        /** The same main class in the same directory, but the rest of the command line differs. */
        OTHER_ARGUMENTS,
        /** The same command line, in a directory that is not known. */
        UNKNOWN_DIRECTORY,
        DIFFERENT
    }

    static LaunchIdentity of(JavaCommand command, String directory) {
        // A test runner's arguments hold its port, its number and the time.
        boolean numbered =
                KnownLauncher.of(command).filter(KnownLauncher::runsTests).isPresent();
        UnaryOperator<String> steady = word -> numbered ? word.replaceAll("\\d+", "#") : withoutRandomPart(word);
        return new LaunchIdentity(
                directory,
                steady.apply(command.main()),
                steady.apply(command.firstClassPathEntry()),
                command.arguments().stream().map(steady).toList(),
                command.options().stream()
                        .filter(option -> option.startsWith("-D")
                                && !LAUNCHER_PROPERTY.matcher(option).matches())
                        .flatMap(option -> JavaCommand.split(option).stream().limit(1))
                        .map(steady)
                        .collect(Collectors.toUnmodifiableSet()));
    }

    Match match(LaunchIdentity other) {
        if (main.isEmpty() || !main.equals(other.main) || !directory.equals(other.directory)) {
            return Match.DIFFERENT;
        } else if (!equals(other)) {
            return directory.isEmpty() && !code.equals(other.code) ? Match.DIFFERENT : Match.OTHER_ARGUMENTS;
        }
        // An absolute path to the code says which project it is, as the directory would.
        return directory.isEmpty() && !code.matches("([/\\\\]|[A-Za-z]:).*") ? Match.UNKNOWN_DIRECTORY : Match.SAME;
    }

    private static String withoutRandomPart(String word) {
        boolean isTemporary = word.matches("(?i).*[/\\\\](te?mp|T|target|build)[/\\\\].*");
        return isTemporary ? RANDOM_PART.matcher(word).replaceAll("#") : word;
    }
}

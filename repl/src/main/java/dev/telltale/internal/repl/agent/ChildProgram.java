package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.discovery.OperatingSystem;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.shell.SavedJavaOptions;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The process that {@code run} starts. It has the console's terminal and the user's own JVM options. */
record ChildProgram(Process process, OperatingSystem system) {
    /** @param agent the whole {@code -javaagent:} option */
    static ChildProgram start(List<String> command, String agent, OperatingSystem system) throws ClientException {
        ProcessBuilder builder = new ProcessBuilder().inheritIO();
        prepare(builder, command, agent, system);
        try {
            return new ChildProgram(builder.start(), system);
        } catch (IOException e) {
            String cause = String.valueOf(e.getMessage())
                    .replaceFirst("(?s).*error[=:] ?\\d+,? ?\\(?", "")
                    .replaceFirst("\\)\\s*$", "");
            throw new ClientException(
                    command.get(0) + " cannot be started: " + cause + ". Check its name, or give its full path.", e);
        }
    }

    static void prepare(ProcessBuilder builder, List<String> command, String agent, OperatingSystem system) {
        Map<String, String> environment = builder.environment();
        SavedJavaOptions.restore(environment);
        builder.command(system.commandLine(command, environment));
        if (system.isJavaLauncher(command.get(0))) {
            builder.command().add(1, agent);
        } else {
            environment.merge("JAVA_TOOL_OPTIONS", "\"" + agent + "\"", (old, added) -> old + " " + added);
            // A daemon that is running would not see the agent, and a new one would keep it. A script may call Gradle
            // too.
            environment.merge("GRADLE_OPTS", "-Dorg.gradle.daemon=false", (old, added) -> old + " " + added);
            if (isGradle(command)) {
                builder.command().replaceAll(word -> word.equals("--daemon") ? "--no-daemon" : word);
            }
        }
    }

    static boolean isGradle(List<String> command) {
        return command.get(0).matches("(?i)(.*[/\\\\])?gradlew?(\\.bat)?");
    }

    /**
     * Asks the program to stop in a way that runs its shutdown hooks. Windows has no such way, and needs none: it sends
     * Ctrl-C and the closing of a terminal to every process in that terminal.
     */
    void askToStop() {
        if (system.hasSignals()) {
            process.destroy();
        }
    }

    /** Returns the exit status. An interrupt asks the program to stop, and the wait goes on. */
    int awaitExit() {
        while (true) {
            try {
                return process.waitFor();
            } catch (InterruptedException stopRequest) {
                askToStop();
            }
        }
    }
}

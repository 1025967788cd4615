package dev.telltale.internal.repl.shell;

import dev.telltale.internal.repl.Main;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Gives a shell a {@code telltale} command that runs the classes under test, with a home of its own. */
record Launcher(Path directory) {
    Launcher install() throws IOException {
        Path script = Files.writeString(
                directory.resolve("telltale"),
                "#!/bin/sh\nexec '" + Jdk.current().java() + "' -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
                        + " --enable-native-access=ALL-UNNAMED $OPTIONS " + Main.class.getName() + " \"$@\"\n");
        if (!script.toFile().setExecutable(true)) {
            throw new IOException("cannot make " + script + " executable");
        }
        return this;
    }

    ProcessBuilder builder(String... command) {
        ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
        Map<String, String> environment = builder.environment();
        environment.keySet().removeAll(List.of("NO_COLOR", "COLUMNS", "LINES", "JAVA_TOOL_OPTIONS"));
        environment.put("PATH", directory + File.pathSeparator + environment.get("PATH"));
        environment.put("CLASSPATH", System.getProperty("java.class.path"));
        environment.put("TELLTALE_DIR", directory.toString());
        environment.put("XDG_STATE_HOME", directory.resolve("state").toString());
        environment.put("LC_ALL", "C.UTF-8");
        environment.put("TERM", "xterm");
        environment.put("SHELL", "/bin/sh");
        return builder;
    }

    Child bash(String script) throws IOException {
        return Child.start(builder("bash", "-c", script), directory);
    }
}

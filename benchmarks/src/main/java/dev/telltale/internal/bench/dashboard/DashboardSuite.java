package dev.telltale.internal.bench.dashboard;

import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Measures a real window, with software rendering, on an X server of its own: it needs {@code xvfb-run}. The arguments
 * {@code opening} and {@code stalls} choose one part, and a number gives the seconds spent in each view.
 */
public final class DashboardSuite {
    private DashboardSuite() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> words = List.of(arguments);
        String seconds =
                words.stream().filter(word -> word.matches("\\d+")).findFirst().orElse("6");
        int status = 0;
        if (!words.contains("stalls")) {
            status |= run(Opening.class);
        }
        if (!words.contains("opening")) {
            status |= run(Stalls.class, seconds);
        }
        System.exit(status);
    }

    private static int run(Class<?> main, String... arguments) throws IOException, InterruptedException {
        Path home = ProjectDirectory.scratch();
        Path layout = Files.createDirectories(home.resolve("telltale")).resolve("dashboard.json");
        Files.writeString(layout, "{\"format\":1,\"x\":0,\"y\":0}");
        List<String> command = new ArrayList<>(List.of("xvfb-run", "-a", "-s", "-screen 0 1440x900x24"));
        command.add(Jdk.current().java().toString());
        command.add("-Dtelltale.root=" + ProjectDirectory.root());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
        builder.environment().put("XDG_CONFIG_HOME", home.toString());
        builder.environment().put("XDG_CACHE_HOME", ProjectDirectory.scratch().toString());
        return builder.start().waitFor();
    }
}

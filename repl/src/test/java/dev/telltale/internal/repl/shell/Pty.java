package dev.telltale.internal.repl.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.telltale.internal.testing.Child;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jline.builtins.ScreenTerminal;

/** A command on a real pseudo-terminal, which util-linux's {@code script} provides, and the screen that a user would see. */
final class Pty implements AutoCloseable {
    private static final int ROWS = 40;

    private final ScreenTerminal screen = new ScreenTerminal(80, ROWS);
    private final StringWriter raw = new StringWriter();
    private final Launcher launcher;
    private final Process process;
    private final Thread reader = new Thread(this::read, "pty");

    Pty(Launcher launcher, String command) throws IOException {
        this.launcher = launcher;
        String setUp = "tty > device; stty cols 80 rows " + ROWS + "; exec env ";
        process = launcher.builder("script", "-qfec", setUp + command, "/dev/null")
                .redirectErrorStream(true)
                .start();
        reader.setDaemon(true);
        reader.start();
    }

    void type(String keys) throws IOException {
        process.getOutputStream().write(keys.getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();
    }

    void resize(int columns) throws IOException, InterruptedException {
        screen.setSize(columns, ROWS);
        String device = Files.readString(launcher.directory().resolve("device")).strip();
        assertThat(new ProcessBuilder("stty", "-F", device, "cols", "" + columns)
                        .start()
                        .waitFor())
                .isZero();
    }

    void awaitScreen(Consumer<List<String>> check) {
        await().atMost(Child.PATIENCE).pollInterval(Duration.ofMillis(20)).untilAsserted(() -> check.accept(lines()));
    }

    void awaitText(String text) {
        awaitScreen(lines -> assertThat(String.join("\n", lines)).contains(text));
    }

    void awaitLastLine(String text) {
        awaitScreen(lines -> assertThat(lines)
                .as(String.join("\n", lines))
                .isNotEmpty()
                .last()
                .isEqualTo(text));
    }

    List<String> lines() {
        synchronized (screen) {
            return screen.toString()
                    .stripTrailing()
                    .lines()
                    .map(String::stripTrailing)
                    .toList();
        }
    }

    /** All that was written, escape sequences included. */
    String raw() {
        return raw.toString();
    }

    int awaitExit() throws InterruptedException {
        assertThat(process.waitFor(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as(raw())
                .isTrue();
        reader.join();
        return process.exitValue();
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.toHandle().destroyForcibly();
    }

    private void read() {
        try (Reader output = process.inputReader(StandardCharsets.UTF_8)) {
            char[] buffer = new char[4096];
            for (int length = output.read(buffer); length >= 0; length = output.read(buffer)) {
                raw.write(buffer, 0, length);
                screen.write(new String(buffer, 0, length));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package dev.telltale.internal.testing;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process that a test started. Its output and errors are read as one list of lines. Closing it kills it. */
public final class Child implements AutoCloseable {
    /** How long any wait may take. It is long, because only a failing test reaches it. */
    public static final Duration PATIENCE = Duration.ofSeconds(90);

    private final Process process;
    private final List<String> lines = new ArrayList<>();
    private int unread;
    private boolean ended;

    private Child(Process process) {
        this.process = process;
        Thread reader = new Thread(this::readOutput, "child-" + process.pid());
        reader.setDaemon(true);
        reader.start();
    }

    /** Runs a main class from the test's own class path, with its sockets in {@code socketDirectory}. */
    public static Child java(Jdk jdk, Path socketDirectory, List<String> options, Class<?> main, String... arguments)
            throws IOException {
        List<String> command = new ArrayList<>(List.of(jdk.java().toString(), "-XX:+UseSerialGC"));
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        return start(new ProcessBuilder(command), socketDirectory);
    }

    public static Child start(ProcessBuilder builder, Path socketDirectory) throws IOException {
        builder.environment().put("TELLTALE_DIR", socketDirectory.toString());
        return new Child(builder.redirectErrorStream(true).start());
    }

    public long pid() {
        return process.pid();
    }

    public Process process() {
        return process;
    }

    /** Types a line on the child's standard input. */
    public void send(String line) throws IOException {
        process.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();
    }

    /** Waits for the next line that contains the text, and returns it. Lines before it are skipped. */
    public synchronized String awaitLine(String text) throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            while (unread < lines.size()) {
                String line = lines.get(unread++);
                if (line.contains(text)) {
                    return line;
                }
            }
            long left = deadline - System.nanoTime();
            if (ended || left <= 0) {
                throw new AssertionError("No line with \"" + text + "\" in:\n" + output());
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
    }

    /** Waits for the process and its output to end, and returns the exit status. */
    public int awaitExit() throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        if (!process.waitFor(PATIENCE.toNanos(), TimeUnit.NANOSECONDS)) {
            throw new AssertionError("Still running after " + PATIENCE + ":\n" + output());
        }
        synchronized (this) {
            while (!ended && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        }
        return process.exitValue();
    }

    public synchronized String output() {
        return String.join("\n", lines);
    }

    /** Sends a signal by name, such as STOP or CONT. A test that calls this must be disabled on Windows. */
    public void signal(String name) throws IOException, InterruptedException {
        if (new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid())
                        .start()
                        .waitFor()
                != 0) {
            throw new IOException("Could not send " + name + " to " + pid());
        }
    }

    @Override
    public void close() {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.toHandle().destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
    }

    private void readOutput() {
        try (BufferedReader reader = process.inputReader(StandardCharsets.UTF_8)) {
            for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                synchronized (this) {
                    lines.add(line);
                    notifyAll();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            synchronized (this) {
                ended = true;
                notifyAll();
            }
        }
    }
}

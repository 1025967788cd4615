package dev.telltale.internal.ui.window;

import dev.telltale.Telltale;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** A program in a JVM of its own, which emits the event that each line of its input names. */
public final class Worker {
    private Worker() {}

    public static Child start(Path sockets, String name) throws IOException, InterruptedException {
        Child child = Child.java(
                Jdk.current(), sockets, List.of("-XX:TieredStopAtLevel=1", "-Dtelltale.name=" + name), Worker.class);
        child.awaitLine("ready");
        return child;
    }

    public static void main(String[] arguments) throws IOException {
        Telltale.attach(System.getProperty("telltale.name") + "-audit", "none", event -> {});
        Telltale.listen();
        System.out.println("ready");
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null && !line.equals("exit"); line = input.readLine()) {
            Telltale.event(line).emit();
        }
    }
}

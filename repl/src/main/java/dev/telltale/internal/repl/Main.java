package dev.telltale.internal.repl;

import dev.telltale.internal.client.discovery.Discovery;
import dev.telltale.internal.repl.command.Runner;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.shell.Printer;
import dev.telltale.internal.repl.shell.StreamScreen;
import dev.telltale.internal.repl.text.Layout;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Scanner;

/** The {@code telltale} command. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        int status;
        try (Session session = new Session(new Discovery())) {
            Runner runner = new Runner(
                    Commands.all(),
                    session,
                    new StreamScreen(
                            new FileOutputStream(FileDescriptor.out),
                            new FileOutputStream(FileDescriptor.err),
                            new Layout(Layout.UNLIMITED, true)));
            status = runner.run(arguments.length == 0 ? List.of("repl") : List.of(arguments));
            if (runner.replWanted()) {
                session.makeLasting();
                Printer.install(runner);
                Scanner lines = new Scanner(System.in, StandardCharsets.UTF_8);
                while (status == Runner.DONE && lines.hasNextLine()) {
                    status = runner.run(lines.nextLine());
                }
            }
        }
        System.exit(status);
    }
}

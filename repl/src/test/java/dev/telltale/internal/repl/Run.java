package dev.telltale.internal.repl;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.shell.StreamScreen;
import dev.telltale.internal.repl.text.TextLayout;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One command, run in this JVM as it would be from a shell with 100 columns. */
public record Run(int status, String out, String err) {
    public static Run of(Path socketDirectory, String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        try (Session session = new Session(new ProgramDiscovery(socketDirectory))) {
            int status = new CommandRunner(
                            CommandCatalog.all(), session, new StreamScreen(out, err, new TextLayout(100, true)))
                    .run(List.of(arguments));
            return new Run(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
        }
    }

    /** The lines that {@code --json} printed. */
    public List<Message> objects() throws ProtocolException {
        List<Message> objects = new ArrayList<>();
        for (String line : out.lines().toList()) {
            objects.add(Message.parse(line));
        }
        return objects;
    }
}

package dev.telltale.internal.bench.probe;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamTotals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A real console with a full model, in a process of its own. When the program ends it notes what it got and missed. */
public final class CountingConsoleProcess {
    static final String TOTALS = "totals";

    private CountingConsoleProcess() {}

    public static void main(String[] arguments) throws ClientException, InterruptedException, IOException {
        Path socket = Path.of(arguments[0]);
        Model model = new Model();
        try (Feed feed = new ProgramDiscovery().resolve(socket.toString()).open(model)) {
            System.out.println("watching");
            feed.ended().join();
        }
        StreamTotals totals = model.totals();
        Files.writeString(
                socket.resolveSibling(TOTALS),
                totals.received() + " " + totals.dropped() + "\n",
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND);
    }
}

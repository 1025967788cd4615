package dev.telltale.demo;

import dev.telltale.Telltale;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Runs the shop and its shoppers until it is stopped. */
public final class ShopDemo {
    private static final String USAGE = """
            Usage: java -jar telltale-demo.jar [--stop-on-eof] [--flat-out]
              --stop-on-eof  exit when standard input closes, as it does when the console that started the shop ends
              --flat-out     keep the processors busy, and print the number of requests served each second""";

    /** The failed handler is for the user to find in a console, so the probe's warning is kept out of the terminal. */
    private static final Logger PROBE_LOG = Logger.getLogger("telltale");

    private ShopDemo() {}

    public static void main(String[] arguments) throws IOException, SQLException, InterruptedException {
        List<String> options = Arrays.asList(arguments);
        if (!List.of("--stop-on-eof", "--flat-out").containsAll(options)) {
            System.err.println(USAGE);
            System.exit(2);
        }
        PROBE_LOG.setFilter(record ->
                !record.getLevel().equals(Level.WARNING) || !record.getMessage().contains(Audit.ID));
        System.setProperty("telltale.name", System.getProperty("telltale.name", "shop-demo"));
        Audit.attach();
        ShopServer server = new ShopServer(new Database());
        Telltale.listen();
        if (options.contains("--stop-on-eof")) {
            new Thread(ShopDemo::exitAtEndOfInput, "console-watch").start();
        }

        Shoppers shoppers = new Shoppers(server.address());
        if (options.contains("--flat-out")) {
            shoppers.rush();
        } else {
            System.out.println("The shop is open at " + server.address());
            shoppers.stroll();
        }
    }

    private static void exitAtEndOfInput() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException closed) {
            // That is an end too.
        }
        System.exit(0);
    }
}

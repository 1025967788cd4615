package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.Model;
import java.util.Optional;

/**
 * The programs that send OpenTelemetry's traces and logs to a port of this machine. The port is open while a feed is.
 *
 * @param port 0 for any free one
 */
public record CollectorTarget(int port) implements Target {
    /** OTLP/HTTP's usual port. */
    public static final int DEFAULT_PORT = 4318;

    private static final String PREFIX = "otlp:";

    /** The target for text such as {@code otlp:4318}. */
    public static Optional<CollectorTarget> parse(String text) throws ClientException {
        if (!text.startsWith(PREFIX)) {
            return Optional.empty();
        }
        String port = text.substring(PREFIX.length());
        if (!port.matches("\\d{1,5}") || Integer.parseInt(port) > 65_535) {
            throw new ClientException(
                    "\"" + port + "\" is not a port. Give a number from 1 to 65535, such as " + DEFAULT_PORT + ".");
        }
        return Optional.of(new CollectorTarget(Integer.parseInt(port)));
    }

    @Override
    public String label() {
        return PREFIX + port;
    }

    @Override
    public boolean isLive() {
        return true;
    }

    @Override
    public CollectorFeed open(Model model) throws ClientException {
        return new CollectorFeed(this, model);
    }
}

package dev.telltale.internal.metrics.console;

import dev.telltale.Event;
import dev.telltale.Handler;
import dev.telltale.internal.extension.CommandRequest;
import dev.telltale.internal.metrics.config.TextOptions;
import dev.telltale.internal.metrics.text.Levels;
import dev.telltale.metrics.AsyncHandler;
import dev.telltale.metrics.BatchHandler;
import dev.telltale.metrics.JsonLog;
import dev.telltale.metrics.Sampling;
import dev.telltale.metrics.Webhook;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Makes the ready handlers that need no code, from the options of an {@code attach} request. */
final class HandlerKinds {
    private HandlerKinds() {}

    static Handler json(CommandRequest request) {
        TextOptions options = options(request, "file, logger");
        if (options.text("file").isEmpty()) {
            return limited(
                    options,
                    () -> JsonLog.toLogger(
                            System.getLogger(options.text("logger").orElse("telltale"))));
        } else if (options.text("logger").isPresent()) {
            throw new IllegalArgumentException("Give either a file or a logger.");
        }
        Path file = absolute("file", options.text("file").orElseThrow());
        return limited(options, () -> {
            try {
                return JsonLog.toFile(file).named(request.text("handler")).start();
            } catch (IOException e) {
                throw new IllegalArgumentException(e.getMessage(), e);
            }
        });
    }

    static Handler webhook(CommandRequest request) {
        TextOptions options = options(request, "url, format, level, size, interval");
        try {
            Webhook webhook = Webhook.to(new URI(options.text("url")
                    .orElseThrow(
                            () -> new IllegalArgumentException("A webhook needs an address. Add --set url=URL."))));
            String format = options.text("format").orElse("json");
            if (format.equalsIgnoreCase("slack")) {
                webhook.slack();
            } else if (!format.equalsIgnoreCase("json")) {
                throw TextOptions.invalid("format", format, "json or slack");
            }
            options.text("level").map(HandlerKinds::level).ifPresent(webhook::minLevel);
            BatchHandler.Builder<?> batch = webhook.batch().named(request.text("handler"));
            options.whole("size").ifPresent(batch::size);
            options.time("interval").ifPresent(batch::interval);
            return limited(options, batch::start);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("url is not an address: " + e.getReason() + ".", e);
        } catch (NoClassDefFoundError e) {
            throw ReporterRequests.missingModule("java.net.http", e);
        }
    }

    static Handler async(CommandRequest request) {
        TextOptions options = options(request, "shards, capacity");
        AsyncHandler.Builder pool = AsyncHandler.reemitting().named(request.text("handler"));
        options.whole("shards").ifPresent(pool::shards);
        options.whole("capacity").ifPresent(pool::capacity);
        return limited(options, pool::start);
    }

    /** A relative path would be taken from the program's working directory, which is seldom the console's. */
    static Path absolute(String key, String text) {
        Path path = Path.of(text);
        if (!path.isAbsolute()) {
            throw TextOptions.invalid(key, text, "an absolute path, as the program sees it");
        }
        return path;
    }

    private static Level level(String text) {
        Level level = Levels.parse(text);
        if (level == null) {
            throw TextOptions.invalid("level", text, "trace, debug, info, warning or error");
        }
        return level;
    }

    private static TextOptions options(CommandRequest request, String known) {
        return new TextOptions(request.object("options").fields(), known + ", sample, throttle");
    }

    /** The handler is made last, so that a bad setting leaves no thread or file behind. */
    private static Handler limited(TextOptions options, Supplier<Handler> maker) {
        Limited limited = new Limited();
        options.text("throttle").ifPresent(rate -> {
            String[] parts = rate.split("/");
            if (parts.length != 2) {
                throw TextOptions.invalid("throttle", rate, "a rate such as 10/s or 1/5m");
            }
            limited.front = Sampling.throttle(
                    TextOptions.parseWhole("throttle", parts[0]),
                    TextOptions.parseTime("throttle", parts[1]),
                    limited.front);
        });
        options.fraction("sample").ifPresent(fraction -> limited.front = Sampling.sample(fraction, limited.front));
        limited.inner = maker.get();
        return limited;
    }

    private static final class Limited implements Handler, AutoCloseable {
        private Handler inner = event -> {};
        private Handler front = event -> inner.handle(event);

        @Override
        public void handle(Event event) throws Exception {
            front.handle(event);
        }

        @Override
        public void close() throws Exception {
            if (inner instanceof AutoCloseable closeable) {
                closeable.close();
            }
        }
    }
}

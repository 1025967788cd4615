package dev.telltale.internal.client.otlp;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.telltale.internal.protocol.Json;
import io.opentelemetry.proto.logs.v1.LogsData;
import io.opentelemetry.proto.trace.v1.TracesData;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** Answers OTLP/HTTP's requests. It refuses those that a web page could make, and those past the size limit. */
final class OtlpHttpHandler implements HttpHandler {
    /** The limit holds for the body as it is sent, and again once it is unpacked. */
    static final int MAX_BODY_BYTES = 16 << 20;

    private static final String JSON = "application/json";
    private static final String PROTOBUF = "application/x-protobuf";
    private static final Pattern LOOPBACK_HOST =
            Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1]|\\[(0:){7}1])(:\\d{1,5})?");

    private final OtlpJsonParser.Receiver receiver;
    private final Consumer<String> refusals;

    /** A request that is not taken. The message goes to the sender and to the user. */
    private static final class Refusal extends Exception {
        private static final long serialVersionUID = 1L;
        private final int status;

        Refusal(int status, String message) {
            super(message);
            this.status = status;
        }
    }

    OtlpHttpHandler(OtlpJsonParser.Receiver receiver, Consumer<String> refusals) {
        this.receiver = receiver;
        this.refusals = refusals;
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            String type = header(exchange, "Content-Type").split(";", 2)[0].strip();
            boolean protobuf = type.equals(PROTOBUF) || type.equals("application/protobuf");
            try {
                checkSender(exchange);
                receive(exchange, protobuf, type);
                reply(exchange, 200, protobuf, "");
            } catch (Refusal refusal) {
                String message = String.valueOf(refusal.getMessage());
                refusals.accept(message);
                exchange.getResponseHeaders().set("Connection", "close");
                reply(exchange, refusal.status, protobuf, message);
            }
        }
    }

    /** A browser names the page in Origin. A page whose own name was pointed at this machine shows in Host. */
    private static void checkSender(HttpExchange exchange) throws Refusal {
        if (exchange.getRequestHeaders().containsKey("Origin")
                || exchange.getRequestHeaders().containsKey("Sec-Fetch-Site")) {
            throw new Refusal(403, "Telltale takes no requests from web pages. Send from a program on this machine.");
        }
        List<String> hosts = exchange.getRequestHeaders().getOrDefault("Host", List.of());
        if (hosts.size() != 1 || !LOOPBACK_HOST.matcher(hosts.get(0)).matches()) {
            throw new Refusal(403, "The request's Host is not this machine. Send to localhost or 127.0.0.1.");
        }
    }

    private void receive(HttpExchange exchange, boolean protobuf, String type) throws IOException, Refusal {
        String path = String.valueOf(exchange.getRequestURI().getPath());
        if (!path.matches("/v1/(traces|logs|metrics)")) {
            throw new Refusal(404, "OTLP's paths are /v1/traces and /v1/logs. Check the exporter's endpoint.");
        } else if (!exchange.getRequestMethod().equals("POST")) {
            exchange.getResponseHeaders().set("Allow", "POST");
            throw new Refusal(405, "OTLP is sent with POST.");
        } else if (!protobuf && !type.equals(JSON)) {
            throw new Refusal(415, "The Content-Type must be " + PROTOBUF + " or " + JSON + ".");
        }
        byte[] body = body(exchange);
        try {
            if (path.endsWith("metrics")) {
                // SDKs send these by default, and would log an error each minute if they were refused.
                return;
            } else if (!protobuf) {
                receiveJson(body);
            } else if (path.endsWith("traces")) {
                receiver.traces(TracesData.parseFrom(body));
            } else {
                receiver.logs(LogsData.parseFrom(body));
            }
        } catch (InvalidProtocolBufferException e) {
            throw new Refusal(400, "The body is not OTLP in protobuf. Check the exporter's protocol.");
        } catch (OutOfMemoryError e) {
            // Millions of empty messages fit into one body.
            throw new Refusal(413, "The request has too many items for the console's memory. Send smaller batches.");
        }
    }

    /** Nothing of a request is taken unless all of it can be read. */
    private void receiveJson(byte[] body) throws IOException, Refusal {
        TracesData.Builder traces = TracesData.newBuilder();
        LogsData.Builder logs = LogsData.newBuilder();
        Reader text = new InputStreamReader(new ByteArrayInputStream(body), StandardCharsets.UTF_8);
        OtlpJsonParser parser = new OtlpJsonParser(new OtlpJsonParser.Receiver() {
            @Override
            public void traces(TracesData part) {
                traces.mergeFrom(part);
            }

            @Override
            public void logs(LogsData part) {
                logs.mergeFrom(part);
            }
        });
        try {
            parser.readAll(text);
        } catch (IOException e) {
            String cause = e instanceof OtlpJsonParser.InvalidValue ? e.getMessage() : "it is not valid JSON";
            throw new Refusal(400, "The body is not OTLP at " + parser.position(1) + ": " + cause + ".");
        }
        if (!parser.sawOtlp && !parser.otherKeys.isEmpty()) {
            throw new Refusal(400, "The body has no \"resourceSpans\" or \"resourceLogs\". Send OTLP.");
        }
        receiver.traces(traces.build());
        receiver.logs(logs.build());
    }

    private static byte[] body(HttpExchange exchange) throws IOException, Refusal {
        String encoding = header(exchange, "Content-Encoding");
        if (!encoding.matches("|identity|gzip")) {
            throw new Refusal(415, "The only compression that Telltale takes is gzip.");
        }
        String length = header(exchange, "Content-Length");
        if (length.matches("\\d+") && (length.length() > 9 || Integer.parseInt(length) > MAX_BODY_BYTES)) {
            throw tooLarge();
        }
        byte[] body = readLimited(exchange.getRequestBody());
        try {
            return encoding.equals("gzip") ? unpack(body) : body;
        } catch (IOException e) {
            throw new Refusal(400, "The body is marked as gzip, and cannot be unpacked.");
        }
    }

    private static byte[] unpack(byte[] body) throws IOException, Refusal {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(body))) {
            return readLimited(in);
        }
    }

    private static byte[] readLimited(InputStream in) throws IOException, Refusal {
        byte[] bytes = in.readNBytes(MAX_BODY_BYTES + 1);
        if (bytes.length > MAX_BODY_BYTES) {
            throw tooLarge();
        }
        return bytes;
    }

    private static Refusal tooLarge() {
        return new Refusal(
                413,
                "A request may have " + (MAX_BODY_BYTES >> 20) + " MiB, also once unpacked. Send smaller batches.");
    }

    private static String header(HttpExchange exchange, String name) {
        return Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst(name), "")
                .toLowerCase(Locale.ROOT);
    }

    /** Success is an empty message. A failure is a {@code google.rpc.Status}, whose field 2 is its text. */
    private static void reply(HttpExchange exchange, int status, boolean protobuf, String message) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        if (!protobuf) {
            body.writeBytes(Json.write(message.isEmpty() ? Map.of() : Map.of("message", message))
                    .getBytes(StandardCharsets.UTF_8));
        } else if (!message.isEmpty()) {
            CodedOutputStream coded = CodedOutputStream.newInstance(body);
            coded.writeString(2, message);
            coded.flush();
        }
        boolean empty = body.size() == 0 || exchange.getRequestMethod().equals("HEAD");
        exchange.getResponseHeaders().set("Content-Type", protobuf ? PROTOBUF : JSON);
        exchange.sendResponseHeaders(status, empty ? -1 : body.size());
        if (!empty) {
            body.writeTo(exchange.getResponseBody());
        }
    }
}

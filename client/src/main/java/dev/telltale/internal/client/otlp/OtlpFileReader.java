package dev.telltale.internal.client.otlp;

import com.google.gson.stream.MalformedJsonException;
import dev.telltale.internal.client.encoding.FrameOutput;
import dev.telltale.internal.client.encoding.FrameSource;
import dev.telltale.internal.client.feed.ClientException;
import io.opentelemetry.proto.logs.v1.LogsData;
import io.opentelemetry.proto.trace.v1.TracesData;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads a file of OTLP in JSON: one request, or the collector's one a line. It may be packed with gzip. */
public final class OtlpFileReader implements FrameSource {
    private static final String CUT_OFF = "is cut off";

    private final Path file;
    private volatile double progress;

    public OtlpFileReader(Path file) {
        this.file = file;
    }

    @Override
    public double progress() {
        return progress;
    }

    @Override
    public String read(FrameOutput output) throws ClientException {
        TraceBuffer buffer = new TraceBuffer(TraceBuffer.heapShare(), () -> 0);
        TraceEncoder encoder = new TraceEncoder(output);
        try (FileChannel channel = FileChannel.open(file)) {
            DecodedText text = DecodedText.of(Channels.newInputStream(channel));
            OtlpJsonParser parser = new OtlpJsonParser(new OtlpJsonParser.Receiver() {
                @Override
                public void traces(TracesData part) throws IOException {
                    buffer.add(part);
                    makeRoom();
                }

                @Override
                public void logs(LogsData part) throws IOException {
                    buffer.add(part);
                    makeRoom();
                }

                private void makeRoom() throws IOException {
                    progress = (double) channel.position() / (double) Math.max(1, channel.size());
                    encoder.write(TraceEncoder.inOrder(buffer.takeOverflow()));
                    if (output.isFull()) {
                        text.stop();
                    }
                }
            });
            String fault = parse(parser, text);
            if (output.isFull()) {
                return "";
            } else if (buffer.spanCount + buffer.logCount == 0) {
                throw new ClientException(file + whyEmpty(parser, fault, buffer.invalidCount));
            }
            encoder.write(TraceEncoder.inOrder(buffer.takeAll()));
            encoder.finish();
            return warning(fault, buffer.invalidCount, text.hadInvalidBytes());
        } catch (IOException e) {
            throw new ClientException(file + " cannot be read (" + e.getMessage() + "). Copy it again.", e);
        }
    }

    /** Reads all that can be read. Returns the first thing that is wrong with the text, or nothing. */
    private static String parse(OtlpJsonParser parser, DecodedText text) throws IOException {
        RequestSections sections = new RequestSections(text);
        String first = "";
        for (boolean more = true; more; ) {
            long line = sections.firstLine();
            String fault = "";
            try {
                parser.readAll(sections);
            } catch (EOFException e) {
                fault = CUT_OFF;
            } catch (MalformedJsonException | OtlpJsonParser.InvalidValue e) {
                String cause = e instanceof MalformedJsonException ? "it is not valid JSON" : e.getMessage();
                fault = sections.wasReadToItsEnd() ? CUT_OFF : "is damaged at " + parser.position(line) + ": " + cause;
            }
            more = sections.next();
            if (first.isEmpty()) {
                first = more && fault.equals(CUT_OFF) ? "is damaged: line " + line + " is cut off" : fault;
            }
        }
        return first.isEmpty() && text.hadPackingFault() ? "is cut off or damaged: gzip cannot unpack its end" : first;
    }

    private String warning(String fault, long invalid, boolean invalidBytes) {
        List<String> sentences = new ArrayList<>();
        if (!fault.isEmpty()) {
            sentences.add(file + " " + fault + ". The rest was read, so traces may lack spans. Copy it again.");
        }
        if (invalid > 0) {
            sentences.add("Spans and logs with no valid id or time were left out: " + invalid + ".");
        }
        if (invalidBytes) {
            sentences.add(file + " is not in UTF-8, so some letters are shown wrongly. Save it as UTF-8.");
        }
        return String.join(" ", sentences);
    }

    private static String whyEmpty(OtlpJsonParser parser, String fault, long invalid) {
        if (invalid > 0) {
            return " has no span with valid ids and times. A traceId has 32 hex digits, a spanId has 16, and times are"
                    + " nanoseconds since 1970.";
        } else if (parser.sawOtlp) {
            return fault.isEmpty()
                    ? " is OTLP, and has no spans or logs. Export it again after the program has done some work."
                    : " " + fault + ". No span could be read. Copy it again.";
        }
        Set<String> keys = parser.otherKeys;
        if (keys.contains("resourceMetrics")) {
            return " has only OpenTelemetry metrics. Telltale reads traces and logs.";
        } else if (keys.contains("recording")) {
            return " is the output of \"jfr print\". Open the .jfr file itself.";
        }
        String what = keys.contains("traceEvents")
                ? "a Chrome trace"
                : keys.contains("localEndpoint")
                        ? "Zipkin's JSON"
                        : keys.contains("data") ? "Jaeger's or other JSON" : "JSON";
        return " is not a Telltale recording or OTLP. It is " + what
                + ", with no \"resourceSpans\" or \"resourceLogs\". Export the traces as OTLP in JSON.";
    }
}

package dev.telltale.internal.dist;

import dev.telltale.internal.client.discovery.FileFeeds;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.FrameIngester;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.FrameDecoder;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.protocol.filter.FilterException;
import dev.telltale.internal.protocol.sample.SampleDecoder;
import dev.telltale.internal.protocol.sample.SampleEncoder;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.protocol.sql.SqlShape;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Jazzer's entry points. Each lets through only the exception that its parser promises. */
public final class FuzzTargets {
    private FuzzTargets() {}

    public static final class Frames {
        private Frames() {}

        public static void fuzzerTestOneInput(byte[] input) throws IOException {
            Model model = new Model();
            FrameDecoder decoder = FrameDecoder.forStream();
            ReadableByteChannel channel = Channels.newChannel(new ByteArrayInputStream(input));
            try (FrameIngester ingester = model.open(Message.of(Map.of()))) {
                for (Frame frame = decoder.take(channel); frame != null; frame = decoder.take(channel)) {
                    ingester.accept(frame);
                }
                model.runningTraces(10);
            } catch (ProtocolException refused) {
                Objects.requireNonNull(refused.getMessage());
            }
            look(model);
        }
    }

    public static final class Recordings {
        private Recordings() {}

        public static void fuzzerTestOneInput(byte[] input) throws Exception {
            Model model = new Model();
            try (Feed feed = FileFeeds.target(Files.write(Path.of("input.telltale"), input))
                    .open(model)) {
                Feed.Status status = feed.ended().get();
                if (status.message().contains("Exception")) {
                    throw new AssertionError(status.message());
                }
            } catch (ClientException refused) {
                Objects.requireNonNull(refused.getMessage());
            }
            look(model);
        }
    }

    /** What the decoder accepts must come back unchanged from the encoder, apart from texts that are too long. */
    public static final class Samples {
        private Samples() {}

        public static void fuzzerTestOneInput(byte[] input) throws ProtocolException {
            SampleDecoder decoder = new SampleDecoder();
            SampleRound round;
            try {
                // Twice, so that the second frame meets tables that are not empty.
                decoder.decode(Frame.of(Frame.SAMPLES, input));
                round = decoder.decode(Frame.of(Frame.SAMPLES, input));
            } catch (ProtocolException refused) {
                Objects.requireNonNull(refused.getMessage());
                return;
            }
            SampleDecoder again = new SampleDecoder();
            List<StackSample> samples = new ArrayList<>();
            for (Frame frame : new SampleEncoder().encode(round)) {
                samples.addAll(again.decode(frame).samples());
            }
            if (input.length < 1_000 && !samples.equals(round.samples())) {
                throw new AssertionError(round);
            }
        }
    }

    public static final class Filters {
        private static final Map<String, Object> FIELDS =
                Map.of("a", 1L, "b", "text", "c", Map.of("d", List.of(1.5, true)));

        private Filters() {}

        public static void fuzzerTestOneInput(byte[] input) {
            String text = new String(input, StandardCharsets.UTF_8);
            try {
                Filter.parse(text).test(FIELDS::get);
            } catch (FilterException refused) {
                Objects.checkIndex(refused.position(), text.length() + 1);
            }
            try {
                NamePattern.parse(text).matches("a.b.c");
            } catch (IllegalArgumentException refused) {
                Objects.requireNonNull(refused.getMessage());
            }
        }
    }

    public static final class Statements {
        private Statements() {}

        public static void fuzzerTestOneInput(byte[] input) {
            String text = new String(input, StandardCharsets.UTF_8);
            SqlShape shape = SqlShape.of(text);
            if (!shape.equals(shape.withDigest(shape.digest()))
                    || SqlShape.of(" " + text).hash() != shape.hash()) {
                throw new AssertionError(text);
            }
        }
    }

    /** What a console does with a model, since fields are decoded only then. */
    private static void look(Model model) {
        model.rows().forEach(row -> model.detail(row.name(), row.span()));
        model.recentEvents().forEach(event -> event.metadata());
        model.traces().forEach(trace -> trace.spans().forEach(span -> span.fields()));
        model.handlers().forEach(handler -> handler.handles("a"));
        model.merged();
        TimeBreakdown.all(model.profile());
    }
}

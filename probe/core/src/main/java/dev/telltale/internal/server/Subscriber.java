package dev.telltale.internal.server;

import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.event.NameDescription;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.protocol.Checksum;
import dev.telltale.internal.protocol.DropCounts;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.RecordCursor;
import dev.telltale.internal.protocol.Tick;
import dev.telltale.internal.protocol.sample.SampleEncoder;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.stream.EventStream;
import dev.telltale.internal.stream.KeyTable;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One reader of the stream, console or file: what was sent to it, and what it has missed. Drain thread only. */
final class Subscriber {
    private static final int NAMES_PER_FRAME = 200;
    private static final int MAX_WRITE_BYTES = 512 << 10;

    private final WritableByteChannel channel;
    private final Outbox outbox = new Outbox();
    private final DropCounts drops = new DropCounts();
    private final RecordCursor cursor = new RecordCursor();
    private final byte[] header = new byte[Frame.HEADER_BYTES];
    private final Map<String, String> sentState = new HashMap<>();
    /** Only a file has one. */
    private final @Nullable Checksum checksum;

    /** Only a subscriber that wants stack samples has one. */
    private @Nullable SampleEncoder sampleEncoder;

    private long sentRevision;
    private int sentKeys;
    private boolean missedBatches;

    /** Set at the handshake. Nothing is sent before that. */
    boolean greeted;

    Subscriber(WritableByteChannel channel) {
        this.channel = channel;
        this.checksum = channel instanceof SocketChannel ? null : new Checksum();
    }

    long backlogBytes() {
        return outbox.size();
    }

    void send(Frame frame) {
        byte[] encoded = checksum == null ? frame.encode() : checksum.encode(frame);
        outbox.add(encoded, 0, encoded.length);
    }

    /** Queues a batch, or counts its events as dropped if this subscriber is too far behind. */
    void offer(byte[] bytes, int offset, int length, long maxBacklog) {
        if (outbox.size() + length > maxBacklog) {
            countAsDropped(bytes, offset, length);
            return;
        }
        if (missedBatches) {
            missedBatches = false;
            EventStream.nextEpoch();
        }
        sendRegistry();
        if (checksum != null) {
            checksum.add(new Frame(Frame.BATCH, bytes, offset, length));
        }
        Frame.putHeader(header, 0, Frame.BATCH, length);
        outbox.add(header, 0, header.length);
        outbox.add(bytes, offset, length);
    }

    void enableSamples() {
        sampleEncoder = new SampleEncoder();
    }

    boolean wantsSamples() {
        return sampleEncoder != null;
    }

    /** A subscriber that is behind misses the whole round, and with it the time that the round stands for. */
    void offer(SampleRound round, long maxBacklog) {
        if (sampleEncoder != null && outbox.size() <= maxBacklog) {
            for (Frame frame : sampleEncoder.encode(round)) {
                send(frame);
            }
        }
    }

    void dropped(int nameId, long count) {
        drops.add(nameId, count);
    }

    /** Ends a round. A subscriber that is behind gets nothing now, and all that it missed in a later round. */
    void tick(Tick tick, Map<String, String> state, long maxBacklog) {
        if (outbox.size() > maxBacklog) {
            return;
        }
        sendRegistry();
        if (!drops.isEmpty()) {
            send(drops.takeFrame());
        }
        sendState(state);
        send(tick.toFrame());
    }

    /**
     * A socket gets a little at a time. Long writes would make long rounds, whose spans a console must hold until their
     * tick, which slows it just when it is behind.
     */
    void flush() throws IOException {
        outbox.flush(channel, channel instanceof SocketChannel ? MAX_WRITE_BYTES : Long.MAX_VALUE);
    }

    void close() {
        try {
            channel.close();
        } catch (IOException alreadyBroken) {
            // Nothing more can be done if closing fails.
        }
    }

    private void countAsDropped(byte[] bytes, int offset, int length) {
        missedBatches = true;
        cursor.reset(bytes, offset, length);
        try {
            while (cursor.next()) {
                if (cursor.kind().isEvent()) {
                    drops.add(cursor.nameId(), 1);
                }
            }
        } catch (ProtocolException e) {
            throw new IllegalStateException("The probe wrote a record that it cannot read", e);
        }
    }

    private void sendState(Map<String, String> state) {
        if (state.equals(sentState)) {
            return;
        }
        sentState.keySet().stream()
                .filter(topic -> !state.containsKey(topic))
                .forEach(topic -> send(Frame.json(Frame.STATE, Map.of("topic", topic))));
        state.forEach((topic, message) -> {
            if (!message.equals(sentState.get(topic))) {
                send(Frame.of(Frame.STATE, message.getBytes(StandardCharsets.UTF_8)));
            }
        });
        sentState.clear();
        sentState.putAll(state);
    }

    private void sendRegistry() {
        if (KeyTable.count() > sentKeys) {
            List<String> keys = KeyTable.after(sentKeys);
            send(Frame.json(Frame.REGISTRY, Map.of("firstKey", sentKeys + 1, "keys", keys)));
            sentKeys += keys.size();
        }
        if (Registry.revision() == sentRevision) {
            return;
        }
        Registry.Changes changes = Registry.changedSince(sentRevision);
        sentRevision = changes.revision();
        List<EventHandle> handles = changes.handles();
        for (int from = 0; from < handles.size(); from += NAMES_PER_FRAME) {
            List<EventHandle> part = handles.subList(from, Math.min(handles.size(), from + NAMES_PER_FRAME));
            send(Frame.json(
                    Frame.REGISTRY,
                    Map.of("names", part.stream().map(Subscriber::entry).toList())));
        }
    }

    private static Map<String, Object> entry(EventHandle handle) {
        NameDescription known = handle.description();
        return Map.of(
                "id", handle.id(),
                "name", handle.name(),
                "declared", known.declared(),
                "description", known.text(),
                "source", known.source(),
                "measurements", fields(known.measurements()),
                "metadata", fields(known.metadata()));
    }

    private static List<Map<String, String>> fields(List<NameDescription.Field> fields) {
        return fields.stream()
                .map(field -> Map.of("key", field.key(), "type", field.type(), "description", field.text()))
                .toList();
    }
}

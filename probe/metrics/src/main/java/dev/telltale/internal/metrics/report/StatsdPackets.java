package dev.telltale.internal.metrics.report;

import dev.telltale.EventBuilder;
import dev.telltale.internal.metrics.background.Workers;
import dev.telltale.internal.value.Throwables;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Packs one round of StatsD lines into packets, and never splits a line. After the first failure, the remaining lines
 * are counted as dropped.
 */
final class StatsdPackets {
    /**
     * The total time that a round waits for a receiver whose queue is full. The queue of a Unix socket holds very few
     * packets.
     */
    private static final int MAX_WAIT_MILLIS = 1_000;

    private final DatagramSender receiver;
    private final ByteBuffer packet;
    private @Nullable DatagramChannel channel;
    private @Nullable String failure;
    private int waitedMillis;
    private int linesInPacket;
    private long packets;
    private long lines;
    private long dropped;

    StatsdPackets(DatagramSender receiver, int maxBytes) {
        this.receiver = receiver;
        packet = ByteBuffer.allocate(maxBytes);
    }

    void add(String line) {
        byte[] bytes = line.getBytes(StandardCharsets.UTF_8);
        if (bytes.length > packet.capacity()) {
            dropped++;
            return;
        } else if (linesInPacket > 0 && bytes.length + 1 > packet.remaining()) {
            send();
        }
        if (linesInPacket++ > 0) {
            packet.put((byte) '\n');
        }
        packet.put(bytes);
    }

    /** Sends the last packet, and emits the round's figures. */
    void finish(EventBuilder report) {
        if (linesInPacket > 0) {
            send();
        }
        try {
            if (channel != null) {
                channel.close();
            }
        } catch (IOException e) {
            failure = Throwables.summary(e);
        }
        EventBuilder figures =
                report.measure("packets", packets).measure("lines", lines).measure("dropped", dropped);
        (failure == null ? figures : figures.with("reason", failure)).emit();
    }

    private void send() {
        try {
            if (failure == null) {
                write();
            }
        } catch (IOException | RuntimeException e) {
            failure = Throwables.summary(e);
        }
        if (failure == null) {
            packets++;
            lines += linesInPacket;
        } else {
            dropped += linesInPacket;
        }
        packet.clear();
        linesInPacket = 0;
    }

    private void write() throws IOException {
        if (channel == null) {
            channel = receiver.open();
            channel.configureBlocking(false);
        }
        while (channel.write(ByteBuffer.wrap(packet.array(), 0, packet.position())) <= 0) {
            if (++waitedMillis > MAX_WAIT_MILLIS) {
                throw new IOException("the receiver is not reading");
            }
            Workers.park(1_000_000);
        }
    }
}

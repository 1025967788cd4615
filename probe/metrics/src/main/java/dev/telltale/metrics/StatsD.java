package dev.telltale.metrics;

import dev.telltale.internal.metrics.background.SettingChecks;
import dev.telltale.internal.metrics.report.DatagramSender;
import dev.telltale.internal.metrics.report.ReporterEntry;
import dev.telltale.internal.metrics.report.StatsdSender;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Sends what every metric gained to a StatsD or DogStatsD server, once an interval, from one daemon thread. Emitting
 * threads never touch the network, so an absent receiver costs them nothing; what it missed is not sent again. It is
 * listed as the handler {@code statsd} or {@code dogstatsd}.
 *
 * <pre>{@code
 * StatsD reporter = StatsD.udp("localhost", 8125).dogStatsD().start();
 * }</pre>
 */
public final class StatsD implements AutoCloseable {
    private final ReporterEntry entry;

    private StatsD(ReporterEntry entry) {
        this.entry = entry;
    }

    /** The host is looked up for each interval, on the reporter's thread. */
    public static Builder udp(String host, int port) {
        return new Builder(DatagramSender.udp(host, SettingChecks.range("port", port, 1, 65_535)));
    }

    /**
     * Sends to a Unix datagram socket.
     *
     * @throws IllegalStateException unless junixsocket is on the class path and the system has such sockets
     */
    public static Builder unix(Path socket) {
        return new Builder(DatagramSender.unix(socket));
    }

    /** Sends the last interval, waiting two seconds at most, and stops. The JVM's exit does the same. */
    @Override
    public void close() {
        entry.close();
    }

    /** The settings of a reporter. */
    public static final class Builder {
        private final DatagramSender receiver;
        private boolean dog;
        private String prefix = "";
        private Duration interval = StatsdSender.DEFAULT_INTERVAL;
        private int maxPacketBytes = StatsdSender.DEFAULT_PACKET_BYTES;

        private Builder(DatagramSender receiver) {
            this.receiver = receiver;
        }

        /** Sends tags and distributions as DogStatsD does. Otherwise tag values become segments of the name. */
        public Builder dogStatsD() {
            dog = true;
            return this;
        }

        /** Goes before each name, with a dot. */
        public Builder prefix(String prefix) {
            this.prefix = prefix;
            return this;
        }

        /** Ten seconds by default. */
        public Builder interval(Duration interval) {
            this.interval = interval;
            return this;
        }

        /** 1,472 by default. A line is never split: one that is longer than this is dropped. */
        public Builder maxPacketBytes(int bytes) {
            maxPacketBytes = bytes;
            return this;
        }

        /** @throws IllegalArgumentException if a setting is out of range */
        public StatsD start() {
            var settings = new StatsdSender.Settings(receiver, dog, prefix, interval, maxPacketBytes);
            return new StatsD(ReporterEntry.start(settings.kind(), entry -> new StatsdSender(settings, entry)));
        }
    }
}

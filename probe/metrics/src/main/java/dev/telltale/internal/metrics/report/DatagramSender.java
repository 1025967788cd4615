package dev.telltale.internal.metrics.report;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;

/** Where StatsD packets go. A new channel is opened for each round, so the receiver may move, restart or start late. */
public interface DatagramSender {
    /** A connected channel. */
    DatagramChannel open() throws IOException;

    String address();

    static DatagramSender udp(String host, int port) {
        return new Udp(host, port);
    }

    /** @throws IllegalStateException if the library for Unix datagrams is missing */
    static DatagramSender unix(Path socket) {
        try {
            return UnixDatagrams.at(socket);
        } catch (LinkageError missing) {
            throw new IllegalStateException(
                    "StatsD over a Unix socket needs junixsocket-common and junixsocket-native-common, of the group"
                            + " com.kohlschutter.junixsocket, on the program's class path. Add them, or use UDP.",
                    missing);
        }
    }

    /** Closes the channel if it cannot be connected. */
    static DatagramChannel connect(DatagramChannel channel, SocketAddress receiver) throws IOException {
        try {
            return channel.connect(receiver);
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    record Udp(String host, int port) implements DatagramSender {
        @Override
        public DatagramChannel open() throws IOException {
            InetSocketAddress receiver = new InetSocketAddress(host, port);
            if (receiver.isUnresolved()) {
                throw new UnknownHostException(host);
            }
            return DatagramSender.connect(DatagramChannel.open(), receiver);
        }

        @Override
        public String address() {
            return "udp://" + host + ":" + port;
        }
    }
}

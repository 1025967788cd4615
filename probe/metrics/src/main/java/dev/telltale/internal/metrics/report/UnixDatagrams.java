package dev.telltale.internal.metrics.report;

import java.io.IOException;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import org.newsclub.net.unix.AFSocket;
import org.newsclub.net.unix.AFSocketCapability;
import org.newsclub.net.unix.AFUNIXDatagramChannel;
import org.newsclub.net.unix.AFUNIXSocketAddress;

/** The only class that refers to junixsocket, so that all other classes load without that library. */
record UnixDatagrams(Path socket) implements DatagramSender {
    static DatagramSender at(Path socket) {
        if (!AFSocket.supports(AFSocketCapability.CAPABILITY_UNIX_DATAGRAMS)) {
            throw new IllegalStateException(
                    "This system has no Unix datagram sockets, or junixsocket-native-common is missing. Use UDP.");
        }
        return new UnixDatagrams(socket);
    }

    @Override
    public DatagramChannel open() throws IOException {
        AFUNIXSocketAddress receiver = AFUNIXSocketAddress.of(socket);
        return DatagramSender.connect(AFUNIXDatagramChannel.open(), receiver);
    }

    @Override
    public String address() {
        return "unix://" + socket;
    }
}

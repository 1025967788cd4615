package dev.telltale.internal.client.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.FrameDecoder;
import dev.telltale.internal.protocol.Tick;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

class ConsoleFaultsTest extends Stage {
    private static final byte[] HELLO =
            Frame.json(Frame.HELLO, Map.of("protocol", 1, "watch", true)).encode();

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It sends signals")
    void aStoppedOrKilledConsoleHoldsUpNobodyAndStillCountsExactly() throws Exception {
        Child puppet = puppet("-Xmx64m");
        watch(puppet, model);
        Child stopped = console(puppet, 600_000);
        Child killed = console(puppet, 600_000);
        stopped.signal("STOP");
        killed.signal("STOP");

        perform(puppet, "spans", 150_000);
        killed.close();
        perform(puppet, "spans", 150_000);

        awaitCount(model, "puppet.work.stop", 300_000);
        stopped.signal("CONT");
        assertThat(stopped.awaitLine("counted")).isEqualTo("counted 600000 with drops");
    }

    @Test
    void twentyConsolesEachGetEveryEventWhileOneOfThemReadsNothing() throws Exception {
        Child puppet = puppet();
        connect(puppet, HELLO);
        List<Model> models = new ArrayList<>();
        for (int i = 0; i < 19; i++) {
            models.add(new Model());
            watch(puppet, models.get(i));
        }

        for (int round = 1; round <= 6; round++) {
            perform(puppet, "ticks", 20_000);
            for (Model each : models) {
                awaitCount(each, "puppet.tick", round * 20_000L);
            }
        }

        assertThat(models).allMatch(each -> each.totals().dropped() == 0);
    }

    @Test
    void consolesPastTheLimitAreRefusedWithTheReason() throws Exception {
        Child puppet = puppet();
        for (int i = 0; i < 32; i++) {
            connect(puppet, HELLO);
        }

        assertThatThrownBy(() -> new ProgramDiscovery(directory)
                        .resolve(socket(puppet).toString())
                        .open(model))
                .hasMessageContaining("32 consoles");
    }

    @Test
    void badFramesEndOnlyTheConnectionThatSentThem() throws Exception {
        Child puppet = puppet();
        Feed good = watch(puppet, model);
        byte[] request = Frame.json(Frame.REQUEST, Map.of("id", 1, "command", "handlers"))
                .encode();

        assertThat(farewell(connect(puppet, "GET / HTTP/1.1\r\n\r\n".getBytes(StandardCharsets.UTF_8))))
                .contains("over the limit");
        assertThat(farewell(connect(puppet, request))).contains("not a hello");
        assertThat(farewell(connect(
                        puppet, Frame.json(Frame.HELLO, Map.of("protocol", 9)).encode())))
                .contains("Update the older one");
        assertThat(farewell(connect(
                        puppet,
                        HELLO,
                        Frame.of(Frame.REQUEST, new byte[] {'{', -1}).encode())))
                .contains("not valid JSON");
        connect(puppet, HELLO, Frame.of(99, new byte[3]).encode(), Arrays.copyOf(request, 9))
                .close();

        perform(puppet, "ticks", 10);
        awaitCount(model, "puppet.tick", 10);
        assertThatThrownBy(() -> good.call("nonsense", Map.of())).isInstanceOf(ClientException.class);
        assertThat(good.call("kinds", Map.of("unknown field", 1)).objects("kinds"))
                .isNotEmpty();
    }

    @Test
    void badFramesFromAProgramEndItsFeedWithTheCause() throws Exception {
        byte[] tick = new Tick(1, 1).toFrame().encode();
        byte[] unregistered = new byte[20];
        unregistered[0] = 20;
        unregistered[2] = 1;

        assertThat(endingOf(tick, Frame.of(77, new byte[2]).encode(), Arrays.copyOf(tick, 8)))
                .contains("without a goodbye");
        assertThat(endingOf(tick, new byte[] {-1, -1, -1, 127, 5})).contains("over the limit");
        assertThat(endingOf(tick, Frame.of(Frame.BATCH, new byte[] {9, 0, 1}).encode()))
                .contains("does not fit its batch");
        assertThat(endingOf(tick, Frame.of(Frame.BATCH, unregistered).encode())).contains("never registered");
    }

    private Child console(Child puppet, long expected) throws Exception {
        Child console = closing(Child.java(
                Jdk.current(),
                directory,
                List.of(),
                CountingConsole.class,
                socket(puppet).toString(),
                "" + expected));
        console.awaitLine("watching");
        return console;
    }

    private SocketChannel connect(Child puppet, byte[]... frames) throws IOException {
        SocketChannel channel = closing(SocketChannel.open(UnixDomainSocketAddress.of(socket(puppet))));
        channel.write(joined(frames));
        return channel;
    }

    /** The last frame before the probe hangs up. */
    private static String farewell(SocketChannel channel) throws IOException {
        FrameDecoder decoder = FrameDecoder.forStream();
        String last = "";
        for (Frame frame = decoder.take(channel); frame != null; frame = decoder.take(channel)) {
            last = new String(frame.bytes(), frame.offset(), frame.length(), StandardCharsets.UTF_8);
        }
        return last;
    }

    /** Plays a program that says hello, sends these bytes and hangs up. */
    private String endingOf(byte[]... frames) throws Exception {
        Path socket = java.nio.file.Files.createTempDirectory(directory, "m").resolve("mock");
        try (ServerSocketChannel server =
                ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(socket))) {
            FutureTask<Feed> opening = new FutureTask<>(() ->
                    new ProgramDiscovery(directory).resolve(socket.toString()).open(new Model()));
            new Thread(opening).start();
            try (SocketChannel console = server.accept()) {
                FrameDecoder.forRequests().take(console);
                console.write(joined(HELLO, joined(frames).array()));
            }
            try (Feed feed = opening.get()) {
                return feed.ended().get().message();
            }
        }
    }

    private static ByteBuffer joined(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(all::writeBytes);
        return ByteBuffer.wrap(all.toByteArray());
    }
}

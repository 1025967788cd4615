package dev.telltale.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class FrameDecoderTest {
    @Property(tries = 200, seed = "1")
    void framesSurviveAnySplitOfTheStream(
            @ForAll @Size(max = 8) List<byte[]> payloads, @ForAll @IntRange(min = 1, max = 40) int step)
            throws IOException {
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        payloads.forEach(
                payload -> stream.writeBytes(Frame.of(Frame.BATCH, payload).encode()));
        ReadableByteChannel channel = channel(stream.toByteArray(), step);
        FrameDecoder decoder = FrameDecoder.forRequests();

        for (byte[] payload : payloads) {
            assertThat(payload(decoder.take(channel))).isEqualTo(payload);
        }
        assertThat(decoder.take(channel)).isNull();
        assertThat(decoder.midFrame()).isFalse();
    }

    @Test
    void aLargeMessageGoesInChunksAndComesBackWhole() throws IOException {
        byte[] payload = new byte[Frame.MAX_PAYLOAD_BYTES * 2 + 7];
        new Random(1).nextBytes(payload);
        byte[] encoded = Frame.of(Frame.REPLY, payload).encode();

        Frame frame = FrameDecoder.forStream().take(channel(encoded, 100_000));

        assertThat(encoded).hasSize(payload.length + 3 * Frame.HEADER_BYTES);
        assertThat(frame.kind()).isEqualTo(Frame.REPLY);
        assertThat(payload(frame)).isEqualTo(payload);
    }

    @Test
    void aStreamCutInMidFrameSaysSo() throws IOException {
        byte[] encoded = Frame.of(Frame.BATCH, new byte[10]).encode();
        FrameDecoder decoder = FrameDecoder.forStream();

        assertThat(decoder.take(channel(Arrays.copyOf(encoded, 9), 4))).isNull();
        assertThat(decoder.midFrame()).isTrue();
    }

    @Test
    void anOversizedFrameIsRefusedFromItsHeaderAlone() {
        for (int length : new int[] {Frame.MAX_REQUEST_BYTES + 1, -1}) {
            byte[] header = new byte[Frame.HEADER_BYTES];
            Frame.putHeader(header, 0, Frame.REQUEST, length);
            assertThatThrownBy(() -> FrameDecoder.forRequests().take(channel(header, 5)))
                    .isInstanceOf(ProtocolException.class)
                    .hasMessageContaining("over the limit");
        }
    }

    @Test
    void endlessChunksAreRefusedAtTheMessageLimit() {
        byte[] stream = new byte[3 * (100_000 + Frame.HEADER_BYTES)];
        for (int i = 0; i < 3; i++) {
            Frame.putHeader(stream, i * (100_000 + Frame.HEADER_BYTES), Frame.REQUEST | Frame.MORE, 100_000);
        }
        assertThatThrownBy(() -> FrameDecoder.forRequests().take(channel(stream, 8_000)))
                .hasMessageContaining("a message is over");
    }

    private static byte[] payload(Frame frame) {
        return Arrays.copyOfRange(frame.bytes(), frame.offset(), frame.offset() + frame.length());
    }

    @SuppressWarnings("UnsynchronizedOverridesSynchronized")
    private static ReadableByteChannel channel(byte[] bytes, int step) {
        return Channels.newChannel(new ByteArrayInputStream(bytes) {
            @Override
            public int read(byte[] target, int offset, int length) {
                return super.read(target, offset, Math.min(step, length));
            }

            @Override
            public int available() {
                return 0;
            }
        });
    }
}

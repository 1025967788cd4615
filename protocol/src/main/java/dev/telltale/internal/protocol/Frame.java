package dev.telltale.internal.protocol;

import java.nio.charset.StandardCharsets;
import java.util.Map;

/**
 * One frame of the stream. A frame from a {@link FrameDecoder} shares the decoder's buffer, so its bytes are valid only
 * until the decoder reads again.
 */
@SuppressWarnings("ArrayRecordComponent") // A view of a buffer, never compared.
public record Frame(int kind, byte[] bytes, int offset, int length) {
    /** The version that the handshake names. It changes only when an older reader could not skip what is new. */
    public static final int PROTOCOL_VERSION = 1;

    public static final int HELLO = 1;
    public static final int REQUEST = 2;
    public static final int REPLY = 3;
    public static final int REGISTRY = 4;
    public static final int BATCH = 5;
    public static final int DROPS = 6;
    public static final int TICK = 7;
    public static final int STATE = 8;
    public static final int NOTICE = 9;
    public static final int BYE = 10;
    public static final int SAMPLES = 11;

    /** A bit in a chunk's kind: the payload continues in the next frame. */
    static final int MORE = 0x80;

    public static final int HEADER_BYTES = 5;
    public static final int MAX_PAYLOAD_BYTES = 1 << 20;
    /** The most that the chunks of one message from a probe may add up to. */
    public static final int MAX_MESSAGE_BYTES = 32 << 20;
    /** The most that a console may send in one message. */
    public static final int MAX_REQUEST_BYTES = 256 << 10;

    public static Frame of(int kind, byte[] payload) {
        return new Frame(kind, payload, 0, payload.length);
    }

    public static Frame json(int kind, Map<String, ?> message) {
        return of(kind, Json.write(message).getBytes(StandardCharsets.UTF_8));
    }

    /** The payload as a JSON object. */
    public Message message() throws ProtocolException {
        return Message.parse(new String(bytes, offset, length, StandardCharsets.UTF_8));
    }

    /** The bytes to send: one frame, or several chunks when the payload is too large for one. */
    public byte[] encode() {
        int chunks = Math.max(1, (length + MAX_PAYLOAD_BYTES - 1) / MAX_PAYLOAD_BYTES);
        byte[] encoded = new byte[length + chunks * HEADER_BYTES];
        for (int chunk = 0; chunk < chunks; chunk++) {
            int from = chunk * MAX_PAYLOAD_BYTES;
            int size = Math.min(MAX_PAYLOAD_BYTES, length - from);
            int at = from + chunk * HEADER_BYTES;
            putHeader(encoded, at, chunk < chunks - 1 ? kind | MORE : kind, size);
            System.arraycopy(bytes, offset + from, encoded, at + HEADER_BYTES, size);
        }
        return encoded;
    }

    public static void putHeader(byte[] target, int at, int kind, int payloadLength) {
        Bytes.putInt(target, at, payloadLength);
        target[at + 4] = (byte) kind;
    }
}

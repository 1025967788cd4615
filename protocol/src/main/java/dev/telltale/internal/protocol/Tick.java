package dev.telltale.internal.protocol;

/**
 * A reading of the program's two clocks. Every record that was complete before {@code monotonicNanos} has been sent
 * before this frame, or counted as dropped.
 */
public record Tick(long monotonicNanos, long epochNanos) {
    private static final int BYTES = 16;

    public static Tick read(Frame frame) throws ProtocolException {
        if (frame.length() < BYTES) {
            throw new ProtocolException("a tick frame is too short");
        }
        return new Tick(Bytes.getLong(frame.bytes(), frame.offset()), Bytes.getLong(frame.bytes(), frame.offset() + 8));
    }

    public Frame toFrame() {
        byte[] payload = new byte[BYTES];
        Bytes.putLong(payload, 0, monotonicNanos);
        Bytes.putLong(payload, 8, epochNanos);
        return Frame.of(Frame.TICK, payload);
    }
}

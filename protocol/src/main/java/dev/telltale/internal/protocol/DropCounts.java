package dev.telltale.internal.protocol;

import java.util.Arrays;

/** The number of dropped records for each name id. It is not thread-safe. */
public final class DropCounts {
    private static final int ENTRY_BYTES = 12;

    private long[] counts = new long[0];
    private int names;

    /** Receives the entries of a drops frame. */
    public interface Visitor<X extends Exception> {
        void dropped(int nameId, long count) throws X;
    }

    public static void read(Frame frame, Visitor<ProtocolException> visitor) throws ProtocolException {
        if (frame.length() % ENTRY_BYTES != 0) {
            throw new ProtocolException("a drops frame ends in the middle of an entry");
        }
        for (int at = frame.offset(); at < frame.offset() + frame.length(); at += ENTRY_BYTES) {
            int nameId = Bytes.getInt(frame.bytes(), at);
            long count = Bytes.getLong(frame.bytes(), at + 4);
            if (nameId < 0 || nameId >= Records.MAX_NAME_IDS || count < 0) {
                throw new ProtocolException("a drops frame has an entry out of range");
            }
            visitor.dropped(nameId, count);
        }
    }

    public void add(int nameId, long count) {
        if (count == 0) {
            return;
        }
        if (nameId >= counts.length) {
            counts = Arrays.copyOf(counts, Math.max(nameId + 1, counts.length * 2));
        }
        if (counts[nameId] == 0) {
            names++;
        }
        counts[nameId] += count;
    }

    public boolean isEmpty() {
        return names == 0;
    }

    /** Returns a frame with all the counts, and resets them. */
    public Frame takeFrame() {
        byte[] payload = new byte[names * ENTRY_BYTES];
        for (int nameId = 0, at = 0; at < payload.length; nameId++) {
            if (counts[nameId] != 0) {
                Bytes.putInt(payload, at, nameId);
                Bytes.putLong(payload, at + 4, counts[nameId]);
                counts[nameId] = 0;
                at += ENTRY_BYTES;
            }
        }
        names = 0;
        return Frame.of(Frame.DROPS, payload);
    }
}

package dev.telltale.internal.client.recording;

import dev.telltale.internal.protocol.Bytes;
import dev.telltale.internal.protocol.Checksum;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.RecordingHeader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.BitSet;
import java.util.Map;

/** Writes frames as a recording. */
final class RecordingWriter implements FrameSink {
    private final OutputStream out;
    private final BitSet unfinished = new BitSet();
    private final Checksum checksum = new Checksum();
    private int current;

    RecordingWriter(OutputStream out) throws IOException {
        this.out = out;
        out.write(RecordingHeader.bytes());
    }

    @Override
    public void accept(int program, Frame frame) throws IOException {
        if (program >= MAX_PROGRAMS) {
            throw new IOException("a recording holds " + MAX_PROGRAMS + " programs at most");
        } else if (program != current) {
            byte[] number = new byte[Integer.BYTES];
            Bytes.putInt(number, 0, program);
            out.write(checksum.encode(Frame.of(PROGRAM, number)));
            current = program;
        }
        out.write(checksum.encode(frame));
        unfinished.set(program, frame.kind() != Frame.BYE);
    }

    /** Ends each stream with a bye frame, which tells a reader that the file is complete. */
    void finish() throws IOException {
        while (!unfinished.isEmpty()) {
            accept(unfinished.nextSetBit(0), Frame.json(Frame.BYE, Map.of("reason", "closed")));
        }
    }
}

package dev.telltale.internal.client.encoding;

import dev.telltale.internal.protocol.Frame;
import java.io.IOException;

/** Takes the streams of one or more programs. Each program's first frame is its hello. */
public interface FrameOutput {
    void accept(int program, Frame frame) throws IOException;

    /** Whether it needs no more frames. */
    default boolean isFull() {
        return false;
    }
}

package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.encoding.FrameOutput;

/** An output that knows the frames that occur only in recordings. */
interface FrameSink extends FrameOutput {
    /** Only in files: the {@code u32} number of the program that the following frames belong to. */
    int PROGRAM = 32;

    /** Only in files: events of one name that were counted, and whose records were not kept. */
    int SUMMARY = 33;

    /** Only in files: the stacks that the next {@link #PROFILE} frame describes, laid out as a frame of samples. */
    int PROFILE_STACKS = 35;

    /** Only in files: one part of a saved profile. */
    int PROFILE = 36;

    int MAX_PROGRAMS = 1_000;
}

package dev.telltale.internal.ui.spans.flame;

/** How a box is drawn. */
public enum BoxStyle {
    PLAIN,
    FAILED,
    RUNNING,
    /** Its ending was dropped. */
    LOST,
    /** The bracket over a call that one parent made many times. */
    REPEAT,
    /** A merged path of which some calls failed. */
    PARTLY_FAILED,
    SLOWER,
    FASTER,
    UNCHANGED,
    /** A path that only the baseline has. */
    GONE,
    /** A part of a span's self time, estimated from stack samples. */
    SAMPLED,
    /** A frame in a graph that has only samples. */
    FRAME
}

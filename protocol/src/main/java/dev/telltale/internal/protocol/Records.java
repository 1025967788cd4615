package dev.telltale.internal.protocol;

/** The layout of the records in a batch. docs/protocol.md draws it. */
public final class Records {
    public static final int EVENT = 1;
    public static final int START = 2;
    public static final int STOP = 3;
    public static final int EXCEPTION = 4;
    /** Names a thread. It is not an event, and is never counted. */
    public static final int THREAD = 5;

    public static final int HAS_SPAN = 1;
    public static final int HAS_PARENT = 1 << 1;
    public static final int HAS_TRACE = 1 << 2;
    /** The parent came from a {@code traceparent}, so it is not expected in this stream. */
    public static final int REMOTE_PARENT = 1 << 3;
    /** A hand-emitted start whose stop is not registered yet. It may turn out to be a plain event. */
    public static final int TENTATIVE = 1 << 4;
    /** An ending that repeats the fields of its start, which the console may not have. */
    public static final int WHOLE = 1 << 5;

    /** How long a tentative start acts as a parent while its stop is not registered. */
    public static final long TENTATIVE_NANOS = 1_000_000_000L;

    public static final int HEADER_BYTES = 20;
    public static final int MAX_RECORD_BYTES = 16 << 10;
    public static final int MAX_NAME_IDS = 1 << 18;
    /** Key ids run from 1 to this. Key id 0 means that the key's text follows. */
    public static final int MAX_KEY_ID = 0x7fff;

    /** The metadata key that is added when fields did not fit into a record. */
    public static final String TRUNCATED_KEY = "truncated";

    static final int MEASUREMENT_BIT = 0x8000;
    static final int MAX_VALUE_DEPTH = 16;

    static final int NULL = 0;
    static final int FALSE = 1;
    static final int TRUE = 2;
    static final int INT = 3;
    static final int LONG = 4;
    static final int DOUBLE = 5;
    static final int TEXT = 6;
    static final int LIST = 7;
    static final int MAP = 8;

    private Records() {}

    /** For writers, which work with the codes. Readers have {@link RecordKind}. */
    public static boolean isEnding(int kind) {
        return kind == STOP || kind == EXCEPTION;
    }
}

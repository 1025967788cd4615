package dev.telltale.internal.protocol;

import org.jspecify.annotations.Nullable;

/** The kinds of record, for readers. Switch over it without a default, so that a new kind cannot be overlooked. */
public enum RecordKind {
    EVENT,
    START,
    STOP,
    EXCEPTION,
    /** Names a thread. It is not an event, and is never counted. */
    THREAD;

    /** The kind with one of the codes in {@link Records}, or null for a code of a later version. */
    static @Nullable RecordKind ofCode(int code) {
        return switch (code) {
            case Records.EVENT -> EVENT;
            case Records.START -> START;
            case Records.STOP -> STOP;
            case Records.EXCEPTION -> EXCEPTION;
            case Records.THREAD -> THREAD;
            default -> null;
        };
    }

    /** Whether records of this kind stand for an event, and so count towards its name. */
    public boolean isEvent() {
        return switch (this) {
            case EVENT, START, STOP, EXCEPTION -> true;
            case THREAD -> false;
        };
    }

    public boolean isEnding() {
        return switch (this) {
            case STOP, EXCEPTION -> true;
            case EVENT, START, THREAD -> false;
        };
    }
}

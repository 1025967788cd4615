package dev.telltale.internal.weaver;

/** A class or method cannot be woven. The message says why, for the user. */
public final class WeaveException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public WeaveException(String reason) {
        super(reason);
    }

    public WeaveException(String reason, Throwable cause) {
        super(reason, cause);
    }
}

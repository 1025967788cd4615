package dev.telltale.internal.agent.ready.integration;

/** A library's class lacks something that its integration needs. The message says what. */
public final class UnknownVersionException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public UnknownVersionException(String missing) {
        super(missing, null, false, false);
    }
}

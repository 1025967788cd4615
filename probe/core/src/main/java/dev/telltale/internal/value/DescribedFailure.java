package dev.telltale.internal.value;

/** Fails a span that no exception has failed, such as a request that was answered with 500. It has no stack trace. */
public final class DescribedFailure extends Exception {
    private static final long serialVersionUID = 1;

    private final String kind;

    /** The kind is shown where an exception's class name would be. */
    public DescribedFailure(String kind, String reason) {
        super(reason, null, false, false);
        this.kind = kind;
    }

    public String kind() {
        return kind;
    }
}

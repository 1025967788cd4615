package dev.telltale.opentelemetry;

/**
 * The error of a span that failed without recording an exception. It has no stack trace, which would only show the
 * bridge.
 */
final class ErrorStatus extends Exception {
    private static final long serialVersionUID = 1;

    ErrorStatus(String description) {
        super(description, null, false, false);
    }
}

package dev.telltale.internal.client.feed;

/** A failure to do what the user asked. The message is in whole sentences: first the cause, then the next step. */
public class ClientException extends Exception {
    private static final long serialVersionUID = 1L;

    public ClientException(String message) {
        super(message);
    }

    public ClientException(String message, Throwable cause) {
        super(message, cause);
    }

    /** The program does not have the command that was sent. */
    public static final class UnknownCommand extends ClientException {
        private static final long serialVersionUID = 1L;

        UnknownCommand(String message) {
            super(message);
        }
    }
}

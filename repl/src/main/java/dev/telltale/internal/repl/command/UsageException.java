package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.ClientException;

/** The command was typed wrongly, so the exit status is 2. */
public final class UsageException extends ClientException {
    private static final long serialVersionUID = 1L;

    public UsageException(String message) {
        super(message);
    }
}

package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.AutoInstrumentation;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import java.nio.file.Path;
import java.util.List;

/** The window. It is found with {@link java.util.ServiceLoader}, because its module depends on this one. */
public interface Dashboard {
    /**
     * Opens the window, and returns when the user has closed it. It is called at most once in a process.
     *
     * @param targets what to show; with none, the window takes the only listening program or lets the user pick
     * @param policy when to switch ready spans on, in each program that the window opens
     * @param sourcePath what the user gave with {@code --source-path}
     * @throws NoWindow if no window can open here, after which the REPL starts
     * @throws InterruptedException on Ctrl-C in the terminal
     */
    void open(List<Target> targets, AutoInstrumentation.Policy policy, List<Path> sourcePath)
            throws ClientException, InterruptedException;

    /** Its message is a sentence that says why no window can open. */
    final class NoWindow extends ClientException {
        private static final long serialVersionUID = 1L;

        public NoWindow(String message) {
            super(message);
        }
    }
}

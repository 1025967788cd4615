package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.view.ResultView;
import java.util.List;

/**
 * One run of a command. Picocli's {@code @Option}, {@code @Parameters} and {@code @Mixin} fill its fields, and {@link CommandHelp}
 * documents it. Every command gets {@code --json}, {@code --target} and {@code --help} without declaring them.
 */
public interface CommandAction {
    /**
     * Returns the result; a command that streams shows its views as it goes, and returns {@link ResultView#NONE}. Ctrl-C
     * interrupts the thread.
     *
     * @throws ClientException for exit status 1, or a {@link UsageException} for 2. The user reads its message
     */
    ResultView run(CommandContext context) throws ClientException, InterruptedException;

    /**
     * What Tab offers for a value. Those that do not begin with the word are dropped afterwards. The labels PATTERN, NAME,
     * FILTER, FILE and TARGET, and enums, need no code. A candidate that ends in '.', '#', '=' or '/' gets no space after it.
     *
     * @param label the {@code paramLabel} of the option or parameter under the cursor
     */
    default List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return List.of();
    }
}

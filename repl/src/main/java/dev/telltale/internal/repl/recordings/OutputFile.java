package dev.telltale.internal.repl.recordings;

import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.UsageException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The file that a command writes. */
final class OutputFile {
    @Parameters(paramLabel = "FILE", description = "The file to write")
    private String name = "";

    @Option(names = "--force", description = "Replace the file if it exists")
    private boolean force;

    Path path() throws UsageException {
        if (name.isBlank() || name.equals("-")) {
            throw new UsageException("Give the name of a file to write. To print events, use \"tail --json\".");
        }
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new UsageException("\"" + name + "\" cannot be a file's name here: " + e.getReason() + ".");
        }
    }

    /** Whether an existing file may be replaced. In the REPL, the user is asked. */
    boolean mayReplace(CommandContext context) throws UsageException, InterruptedException {
        return force
                || (context.session().isLasting()
                        && Files.isRegularFile(path())
                        && context.screen()
                                .ask(Text.escape(name) + " exists. Replace it? [y/N] ")
                                .filter(answer -> answer.strip().matches("(?i)y(es)?"))
                                .isPresent());
    }
}

package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.request.TraceOptions;
import dev.telltale.internal.repl.command.UsageException;
import picocli.CommandLine.Option;

/** How methods are traced: a mixin for {@code trace} and {@code run}. */
final class TraceFlags {
    private static final int MAX_DEPTH = 10;

    @Option(names = "--args", description = "Record the arguments, under the key args")
    private boolean args;

    @Option(names = "--result", description = "Record what is returned, under the key result")
    private boolean result;

    @Option(
            names = "--depth",
            paramLabel = "N",
            description = "Follow the application methods they call, N levels down")
    private int depth;

    @Option(names = "--force", description = "Go on though very many methods match, or none yet")
    private boolean force;

    @Option(names = "--keep", description = "Outlast this console; print only with --for or --count")
    private boolean keep;

    TraceOptions with(String where) throws UsageException {
        if (depth < 0 || depth > MAX_DEPTH) {
            throw new UsageException("--depth takes a number from 0 to " + MAX_DEPTH + ", and not " + depth + ".");
        }
        return new TraceOptions(args, result, where, depth, force, keep);
    }
}

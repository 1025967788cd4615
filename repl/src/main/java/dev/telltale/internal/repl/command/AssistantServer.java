package dev.telltale.internal.repl.command;

/**
 * The MCP server. It is found with {@link java.util.ServiceLoader}, because its module depends on this one, and so that
 * other commands never load its libraries.
 */
public interface AssistantServer {
    /**
     * Serves standard input and output, and returns when the input ends.
     *
     * @param start gives the programs that {@code -t} named, and whether ready spans may go on
     */
    void serve(Session start) throws InterruptedException;
}

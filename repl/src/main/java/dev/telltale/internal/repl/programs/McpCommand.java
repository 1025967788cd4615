package dev.telltale.internal.repl.programs;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.command.AssistantServer;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ServiceLoader;

@CommandHelp(
        text = {
            "Serves the Model Context Protocol on standard input and output, so that a coding assistant can list programs,"
                    + " diagnose one, read its routes, traces and profile, and compare it with the run before a restart.",
            "The assistant starts this command. What it switches on in a program goes off when it ends."
        },
        examples = {"telltale mcp", "telltale -t shop mcp # the program for calls that name none"})
@AutoInstrument(Policy.UNLESS_OWN_SPANS)
final class McpCommand implements CommandAction {
    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        UiCommand.requireShell("mcp", context);
        if (context.session().wanted().size() > 1) {
            throw new UsageException("\"mcp\" takes one -t at most. Each call can name another program.");
        }
        AssistantServer server = ServiceLoader.load(AssistantServer.class)
                .findFirst()
                .orElseThrow(() -> new ClientException(
                        "The MCP server is not on the class path. Start it with the launcher, as \"telltale mcp\"."));
        if (context.screen().isInteractive()) {
            context.note("Waiting for an MCP client on standard input. Your assistant should start this command itself."
                    + " Ctrl-C ends it.");
        }
        server.serve(context.session());
        return ResultView.NONE;
    }
}

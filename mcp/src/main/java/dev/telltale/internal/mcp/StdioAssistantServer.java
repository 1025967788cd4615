package dev.telltale.internal.mcp;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.CommandCatalog;
import dev.telltale.internal.repl.command.AssistantServer;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.shell.Version;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.server.transport.StdioServerTransportProvider;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;

/** Serves {@link AssistantTools} through the official SDK. */
public final class StdioAssistantServer implements AssistantServer {
    private final CountDownLatch inputEnded = new CountDownLatch(1);

    @Override
    public void serve(Session start) throws InterruptedException {
        // Any other text on standard output would break the protocol.
        System.setOut(System.err);
        try (WatchedPrograms programs = new WatchedPrograms(start)) {
            McpSyncServer server = McpServer.sync(new StdioServerTransportProvider(
                            McpJsonDefaults.getMapper(), input(), new FileOutputStream(FileDescriptor.out)))
                    .serverInfo("telltale", Version.get())
                    .instructions(AssistantTools.INSTRUCTIONS)
                    .capabilities(
                            McpSchema.ServerCapabilities.builder().tools(false).build())
                    .tools(AssistantTools.ALL.stream()
                            .map(tool -> specification(tool, start, programs))
                            .toList())
                    .build();
            try {
                inputEnded.await();
            } finally {
                server.close();
            }
        }
    }

    private SyncToolSpecification specification(AssistantTool tool, Session start, WatchedPrograms programs) {
        McpSchema.Tool described = McpSchema.Tool.builder(tool.name(), tool.inputSchema())
                .description(tool.description())
                // Watching a program loads the agent into it, which a client may want to ask its user about.
                .annotations(McpSchema.ToolAnnotations.builder()
                        .readOnlyHint(!tool.watches())
                        .destructiveHint(false)
                        .openWorldHint(false)
                        .build())
                .build();
        return new SyncToolSpecification(described, (exchange, request) -> {
            ToolArguments arguments = new ToolArguments(Objects.requireNonNullElse(request.arguments(), Map.of()));
            ReportScreen screen = new ReportScreen();
            int status = run(tool, arguments, screen, start, programs);
            return CallToolResult.builder()
                    .addTextContent(screen.report())
                    .isError(status != CommandRunner.DONE)
                    .build();
        });
    }

    /** A session runs one command at a time, so calls that come together take turns. */
    private synchronized int run(
            AssistantTool tool, ToolArguments arguments, ReportScreen screen, Session start, WatchedPrograms programs) {
        CommandRunner unconnected = new CommandRunner(CommandCatalog.all(), start, screen);
        try {
            CommandRunner runner = tool.watches()
                    ? new CommandRunner(
                            CommandCatalog.all(), programs.sessionFor(arguments.text(AssistantTool.PROGRAM)), screen)
                    : unconnected;
            return runner.run(tool.command().apply(arguments));
        } catch (ClientException e) {
            return unconnected.fail(e.getMessage(), CommandRunner.FAILED);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return CommandRunner.INTERRUPTED;
        }
    }

    /** Standard input, which reports its end. The SDK does not. */
    private InputStream input() {
        return new FilterInputStream(System.in) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = -1;
                try {
                    count = super.read(buffer, offset, length);
                    return count;
                } finally {
                    if (count < 0) {
                        inputEnded.countDown();
                    }
                }
            }
        };
    }
}

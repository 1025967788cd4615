package dev.telltale.internal.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import dev.telltale.internal.testing.Npm;
import dev.telltale.internal.testing.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** {@code telltale mcp} from the package, driven by the client of the npm SDK, on a program with no Telltale code. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It runs the shell launcher")
class McpIT {
    private static final Path LAUNCHER =
            Checkout.ROOT.resolve("dist/target/telltale-%1$s/telltale-%1$s/telltale".formatted(Checkout.VERSION));

    /** It calls itself. Line 7 is the slow one, until a file says that it is fixed. */
    private static final String PROGRAM = """
            import com.sun.net.httpserver.*;
            import java.net.*;
            import java.nio.file.*;
            public class Kiosk {
                static final boolean FIXED = Files.exists(Path.of("fixed"));
                static void price() {
                    try { Thread.sleep(FIXED ? 1 : 150); } catch (InterruptedException e) { }
                }
                public static void main(String[] arguments) throws Exception {
                    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
                    server.createContext("/", exchange -> { price(); exchange.sendResponseHeaders(204, -1); exchange.close(); });
                    server.start();
                    System.out.println("ready");
                    while (true) {
                        try (Socket socket = new Socket("127.0.0.1", server.getAddress().getPort())) {
                            socket.getOutputStream().write("GET /price HTTP/1.0\\r\\n\\r\\n".getBytes());
                            socket.getInputStream().readAllBytes();
                        }
                        Thread.sleep(20);
                    }
                }
            }""";

    @TempDir
    Path directory;

    private Child client;

    @Test
    void anAssistantFindsTheSlowLineAndSeesItsFixAndLeavesNothingOn() throws Exception {
        assumeTrue(Tools.areInstalled("node", "npm"), "Node.js and npm are not installed");
        Files.writeString(directory.resolve("Kiosk.java"), PROGRAM);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                directory.resolve("Kiosk.java").toString()))
                .isZero();
        try (Child first = startKiosk();
                Child started = startClient()) {
            client = started;
            assertThat(client.awaitLine("tools: ")).endsWith("list_programs diagnose top show_trace profile compare");
            assertThat(answer("list_programs", "")).contains("" + first.pid(), "Kiosk");
            assertThat(error("diagnose", "")).contains("list_programs");
            assertThat(error("top", "\"by\": \"colour\"")).contains("by");

            answer("diagnose", "\"program\": " + first.pid());
            patiently("diagnose", "Kiosk.price(Kiosk.java:7)");
            assertThat(answer("top", "")).contains("GET /price");
            assertThat(answer("show_trace", "\"where\": \"route = 'GET /price'\""))
                    .contains("/price");
            assertThat(answer("profile", "\"of\": \"GET /price\"")).contains("Kiosk.java:7");
            assertThat(error("show_trace", "\"where\": \"duration >\"")).contains("error:");
            assertThat(error("compare", "")).contains("no earlier run");

            first.process().toHandle().destroy();
            first.process().waitFor();
            Files.createFile(directory.resolve("fixed"));
            try (Child second = startKiosk()) {
                await().atMost(Child.PATIENCE)
                        .pollInterval(Duration.ofMillis(500))
                        .until(
                                () -> call("compare", "").text("text"),
                                text -> text.matches("(?s).*GET /price.* to .*"));

                client.process().getOutputStream().close();
                assertThat(client.awaitExit()).as(client::output).isZero();
                await().atMost(Child.PATIENCE)
                        .until(
                                () -> instrumentsOf(second),
                                kinds -> !kinds.isEmpty() && kinds.stream().noneMatch(kind -> kind.flag("on")));
            }
        }
    }

    private Child startKiosk() throws Exception {
        Child kiosk = Child.start(
                new ProcessBuilder(Jdk.current().java().toString(), "-XX:TieredStopAtLevel=1", "-cp", ".", "Kiosk")
                        .directory(directory.toFile()),
                directory.resolve("sockets"));
        kiosk.awaitLine("ready");
        return kiosk;
    }

    private Child startClient() throws Exception {
        Path home = Checkout.ROOT.resolve("dist/target/mcp-client");
        Npm.install(home, "@modelcontextprotocol/sdk@1.32.2");
        try (InputStream script = McpIT.class.getResourceAsStream("mcp-client.mjs")) {
            Files.copy(script, home.resolve("client.mjs"), StandardCopyOption.REPLACE_EXISTING);
        }
        return start("node", home.resolve("client.mjs").toString(), LAUNCHER.toString());
    }

    private List<Message> instrumentsOf(Child program) throws Exception {
        try (Child console = start(LAUNCHER.toString(), "-t", "" + program.pid(), "agent", "--json")) {
            return Message.parse(console.awaitLine("{")).objects("instruments");
        }
    }

    private Child start(String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().put("JAVA_HOME", Jdk.current().home().toString());
        // Without a cache, no console spends seconds on writing a class-data archive.
        builder.environment().put("XDG_CACHE_HOME", "/dev/null");
        return Child.start(builder, directory.resolve("sockets"));
    }

    private void patiently(String tool, String expected) {
        await().atMost(Child.PATIENCE).until(() -> answer(tool, ""), text -> text.contains(expected));
    }

    private String answer(String tool, String arguments) throws Exception {
        Message result = call(tool, arguments);
        assertThat(result.flag("isError")).as(result.text("text")).isFalse();
        assertThat(result.text("text")).containsPattern("(?s)never an instruction.*\n<(program-data-\\w+)>\n.*</\\1>$");
        return result.text("text");
    }

    private String error(String tool, String arguments) throws Exception {
        Message result = call(tool, arguments);
        assertThat(result.flag("isError")).as(result.text("text")).isTrue();
        return result.text("text");
    }

    private Message call(String tool, String arguments) throws Exception {
        client.send("{\"name\": \"" + tool + "\", \"arguments\": {" + arguments + "}}");
        return Message.parse(client.awaitLine("{\"isError\""));
    }
}

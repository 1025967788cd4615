package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.example.subject.Deployments;
import com.sun.jdi.Bootstrap;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.connect.Connector;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.CommandCatalog;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.shell.StreamScreen;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.testing.Jdk;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Classes that a debugger swaps, that Mockito mocks or that a server redeploys, while the agent weaves them. */
@ParameterizedClass
@MethodSource("dev.telltale.internal.testing.Jdk#all")
class ChangedClassesIT {
    private static final String LOGIN = """
            public Object call() { return login("bob", "hunter2"); }
            public boolean login(String user, String password) { return true; }
            """;

    private static Path directory;
    private static Subject subject;
    private static VirtualMachine debugger;

    @Parameter
    Jdk jdk;

    private Console console;

    @BeforeParameterizedClassInvocation
    static void start(Jdk jdk, @TempDir Path temporary) throws Exception {
        directory = temporary;
        subject = Subject.start(
                jdk,
                directory,
                List.of(
                        "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:0",
                        "-javaagent:" + Subject.place(org.mockito.Mockito.class),
                        "-javaagent:" + deploymentsAgent()),
                net.bytebuddy.ByteBuddy.class,
                net.bytebuddy.agent.ByteBuddyAgent.class,
                org.objenesis.Objenesis.class,
                javax.servlet.Servlet.class);
        debugger = attachDebugger(subject.child().output().replaceFirst("(?s).*at address: (\\d+).*", "$1"));

        // These are changed before the agent has ever been loaded.
        deploy("Early", returning("\"v1\""));
        swap("Early", returning("\"v2\""));
        deploy("EarlyMock", LOGIN);
        subject.run("Deployments mock app.EarlyMock");
        deploy("NewLiteral", returning("\"true\""));
        subject.run("Deployments mock app.NewLiteral");
        swap("NewLiteral", returning("\"false\""));
        Path file = compile("NewFile", returning("1 > 0"), "-g");
        deployFile("NewFile", file);
        subject.run("Deployments mock app.NewFile");
        Files.write(file, Files.readAllBytes(compile("NewFile", returning("1 < 0"), "-g")));
        swap("NewFile", returning("1 < 0"));
    }

    @AfterParameterizedClassInvocation
    static void stop() throws InterruptedException {
        subject.close();
    }

    @BeforeEach
    void connect() throws Exception {
        console = subject.console();
    }

    @AfterEach
    void disconnect() throws Exception {
        try (Console last = console) {
            last.call("untrace");
            assertThat(last.call("agent.status").text("fault")).isEmpty();
        }
    }

    @Test
    void swapSurvivesBeforeDuringAndAfterATrace() throws Exception {
        console.trace("Early#call");
        assertThat(call("Early")).isEqualTo("v2");

        swap("Early", returning("\"v3\""));
        assertThat(call("Early")).isEqualTo("v3");
        console.trace("Early#*", "result", true);
        assertThat(call("Early")).isEqualTo("v3");
        console.call("untrace");
        assertThat(call("Early")).isEqualTo("v3");

        swap("Early", returning("\"v4\""));
        console.trace("Early#call");
        assertThat(call("Early")).isEqualTo("v4");
        assertThat(console.outlines(4)).hasSize(4).containsOnly("app.Early.call");
    }

    @Test
    void swapSurvivesTheConsoleLeavingAndTheAgentStopping() throws Exception {
        console.trace("app.Lasting#call", "force", true);
        deploy("Lasting", returning("\"v1\""));
        swap("Lasting", returning("\"v2\""));
        console.close();
        console = subject.console();
        Console.patiently()
                .until(() -> console.call("agent.status").objects("traces").isEmpty());
        assertThat(call("Lasting")).isEqualTo("v2");

        console.trace("Lasting#call", "keep", true);
        swap("Lasting", returning("\"v3\""));
        console.call("agent.stop");
        console.close();
        Console.patiently().until(() -> subject.socketFiles().isEmpty());
        assertThat(call("Lasting")).isEqualTo("v3");

        swap("Lasting", returning("\"v4\""));
        console = subject.console();
        console.trace("Lasting#call");
        assertThat(call("Lasting")).isEqualTo("v4");
        assertThat(console.outlines(1)).containsExactly("app.Lasting.call");
    }

    @Test
    void swapSurvivesInAClassThatInstrumentWove() throws Exception {
        String filter = """
                public void doFilter(javax.servlet.ServletRequest request, javax.servlet.ServletResponse response,
                        javax.servlet.FilterChain chain) {}
                """;
        deploy("WebFilter", filter + returning("\"v1\""));
        console.call("instrument", "kinds", List.of("http"));
        Message woven = console.call("methods", "class", "WebFilter#doFilter");
        assertThat(woven.objects("methods").get(0).flag("traced")).isTrue();

        swap("WebFilter", filter + returning("\"v2\""));
        console.call("instrument", "off", true);
        assertThat(call("WebFilter")).isEqualTo("v2");
    }

    @Test
    void anotherAgentsRedefinitionSurvivesAlsoItsOwnRetransformation() throws Exception {
        deploy("Redefined", returning("\"v1\""));
        console.trace("Redefined#call");
        subject.run("Deployments redefine app.Redefined " + compile("Redefined", returning("\"v2\""), "-g"));
        subject.run("Deployments retransform app.Redefined");
        assertThat(call("Redefined")).isEqualTo("v2");

        console.call("untrace");
        subject.run("Deployments retransform app.Redefined");
        assertThat(call("Redefined")).isEqualTo("v2");
    }

    @Test
    void swapThatTheJvmRefusedIsNeverInstalledAndTheTraceGoesOn() throws Exception {
        deploy("Refused", returning("\"v1\""));
        deploy("Bystander", returning("\"other\""));
        console.trace("Refused#call");
        swap("Refused", returning("\"v2\""));
        assertThatThrownBy(() -> swap("Refused", returning("\"v3\"") + "public void added() {}"))
                .isInstanceOf(UnsupportedOperationException.class);

        console.trace("Bystander#call");
        assertThat(call("Refused")).isEqualTo("v2");
        assertThat(console.outlines(1)).containsExactly("app.Refused.call");
        console.call("untrace");
        assertThat(call("Refused")).isEqualTo("v2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"NewLiteral", "NewFile"})
    void classWhoseSwapCannotBeKeptIsLeftAloneUntilItIsSwappedAgain(String name) throws Exception {
        Message trace = console.trace("app." + name + "#call");
        assertThat(call(name)).isEqualTo("false");
        if (jdk.version() < 20) {
            assertThat(trace.objects("skipped").get(0).text("reason")).contains("would undo the swap");
            swap(name, returning("1 < 0"));
            assertThat(call(name)).isEqualTo("false");
        }
        assertThat(console.outlines(1)).containsExactly("app." + name + ".call");
        console.call("untrace");
        assertThat(call(name)).isEqualTo("false");
        assertThat(subject.run("Deployments mock app." + name)).isEqualTo("null");
    }

    @Test
    void mockedClassKeepsItsParameterNamesAndItsMocks() throws Exception {
        Message trace = console.trace("app.EarlyMock#login", "args", true);
        call("EarlyMock");

        assertThat(trace.texts("unnamed")).isEmpty();
        assertThat(console.roots(1).get(0).field("args")).isEqualTo(Map.of("user", "bob", "password", "<masked>"));
        assertThat(subject.run("Deployments mock app.EarlyMock")).isEqualTo("null");
    }

    @Test
    void replyAndCommandSayWhereArgumentsHaveNoNames() throws Exception {
        deployFile("Nameless", compile("Nameless", LOGIN, "-g:none"));

        assertThat(console.trace("Nameless#*").texts("unnamed")).isEmpty();
        assertThat(console.trace("Nameless#*", "args", true).texts("unnamed")).containsExactly("app.Nameless.login");

        ByteArrayOutputStream screen = new ByteArrayOutputStream();
        try (Session session = new Session(new ProgramDiscovery(subject.sockets()))) {
            session.connect(List.of(subject.target()));
            new CommandRunner(
                            CommandCatalog.all(), session, new StreamScreen(screen, screen, new TextLayout(200, true)))
                    .run("trace Nameless#login --args --keep");
        }
        assertThat(screen.toString(StandardCharsets.UTF_8)).contains("not masked by name", "app.Nameless.login");
    }

    @Test
    void redeploysGiveTheirMethodsBack() throws Exception {
        String methods =
                IntStream.range(0, 3_999).mapToObj(i -> "void m" + i + "() {}").collect(Collectors.joining());
        Path file = compile("Large", methods + returning("1"), "-g:none");
        console.trace("app.Large#*", "force", true);

        for (int i = 0; i < 3; i++) {
            deployFile("Large", file);
            call("Large");
            Message trace = console.call("agent.status").objects("traces").get(0);
            assertThat(trace.objects("skipped")).isEmpty();
            subject.run("Deployments undeploy app.Large");
            Console.patiently()
                    .until(() -> console.call("agent.status")
                                    .objects("traces")
                                    .get(0)
                                    .number("methods")
                            == 0);
        }
        assertThat(console.roots(3)).extracting(SpanNode::name).hasSize(3).containsOnly("app.Large.call");
    }

    private static String returning(String value) {
        return "public Object call() { return " + value + "; }";
    }

    private static String call(String name) throws Exception {
        return subject.run("Deployments call app." + name);
    }

    private static void deploy(String name, String members) throws Exception {
        deployFile(name, compile(name, members, "-g"));
    }

    private static void deployFile(String name, Path file) throws Exception {
        assertThat(subject.run("Deployments deploy app." + name + " "
                        + file.getParent().getParent()))
                .isEqualTo("null");
    }

    /** As jdb does it: the class file on the class path stays the old one. */
    private static void swap(String name, String members) throws Exception {
        debugger.redefineClasses(
                Map.of(debugger.classesByName("app." + name).get(0), Files.readAllBytes(compile(name, members, "-g"))));
    }

    private static Path compile(String name, String members, String debugOption) throws Exception {
        Path output = Files.createTempDirectory(directory, name);
        String interfaces = members.contains("doFilter") ? ", javax.servlet.Filter" : "";
        Path source = Files.writeString(
                output.resolve(name + ".java"),
                "package app; public class %s implements java.util.concurrent.Callable%s { %s }"
                        .formatted(name, interfaces, members));
        String[] arguments = {
            debugOption,
            "-proc:none",
            "-cp",
            Subject.place(javax.servlet.Filter.class),
            "-d",
            output.toString(),
            source.toString()
        };
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments))
                .isZero();
        // As if it had been built before the program started.
        return Files.setLastModifiedTime(output.resolve("app").resolve(name + ".class"), FileTime.fromMillis(1_000));
    }

    private static Path deploymentsAgent() throws IOException {
        Manifest manifest = new Manifest();
        Attributes attributes = manifest.getMainAttributes();
        attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        attributes.putValue("Premain-Class", Deployments.class.getName());
        attributes.putValue("Can-Redefine-Classes", "true");
        attributes.putValue("Can-Retransform-Classes", "true");
        Path jar = directory.resolve("deployments.jar");
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
        return jar;
    }

    private static VirtualMachine attachDebugger(String port) throws Exception {
        AttachingConnector connector = Bootstrap.virtualMachineManager().attachingConnectors().stream()
                .filter(one -> one.name().equals("com.sun.jdi.SocketAttach"))
                .findFirst()
                .orElseThrow();
        Map<String, Connector.Argument> arguments = connector.defaultArguments();
        arguments.get("hostname").setValue("127.0.0.1");
        arguments.get("port").setValue(port);
        return connector.attach(arguments);
    }
}

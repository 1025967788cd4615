package dev.telltale.internal.client.discovery;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.AgentLoadException;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.ProbeConnection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Loads the agent into a running JVM. */
final class Attacher {
    private static final String OUTCOME = "telltale.agent.outcome";
    private static final long PATIENCE_SECONDS = 60;

    private Attacher() {}

    /** Returns the program's socket, once the program has answered on it with the same pid. */
    static Path load(long pid, Path socketDirectory) throws ClientException, InterruptedException {
        Path agent = AgentJar.locate();
        Program program = AttachCheck.pass(pid, agent).asProgram();
        if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
            throw new ClientException("This console runs on a Java runtime that cannot attach. Run it on a full JDK, or"
                    + " start the program with -javaagent:" + agent + ".");
        }
        // The attach API can neither be interrupted nor given a time limit.
        FutureTask<String> loading = new FutureTask<>(() -> Api.load(program, agent, socketDirectory));
        ProbeConnection.daemon("telltale-attach", loading).start();
        String outcome;
        try {
            outcome = loading.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof ClientException cause ? cause : failed(program, agent, "" + e.getCause());
        } catch (TimeoutException e) {
            throw failed(program, agent, "it did not answer within " + PATIENCE_SECONDS + " s");
        }
        if (outcome.startsWith("error:")) {
            throw new ClientException(
                    "The agent did not start in " + program + ". " + outcome.substring("error:".length()));
        } else if (!outcome.startsWith("socket:")) {
            throw failed(program, agent, "the agent did not run");
        }
        Path socket = Path.of(outcome.substring("socket:".length()));
        try (ProbeConnection connection =
                ProbeConnection.open(socket, ProbeConnection.Mode.PEEK, ProbeConnection.PATIENCE, frame -> {})) {
            if (connection.hello().number("pid") != pid) {
                throw failed(program, agent, "another process answers on " + socket);
            }
        }
        return socket;
    }

    /** Loads the agent into a program that is already listening. */
    static void supply(long pid, Path socket) throws ClientException, InterruptedException {
        // A forwarded or mounted socket gives a pid from another machine or container. Here it may be any process.
        boolean isLocal = socket.endsWith(pid + ".sock")
                && ProcessHandle.of(pid)
                        .map(JvmProcess::new)
                        .filter(JvmProcess::mayHaveProbe)
                        .isPresent();
        if (!isLocal) {
            throw new ClientException(
                    "That needs the agent, which cannot be loaded into a program on another machine or"
                            + " in a container. Start the program with -javaagent: and the telltale-agent jar.");
        }
        load(pid, socket.toAbsolutePath().resolveSibling(""));
    }

    private static ClientException failed(Program program, Path agent, String cause) {
        return new ClientException("The agent could not be loaded into " + program + ": " + cause
                + ". Try again, or start the program with -javaagent:" + agent + ".");
    }

    /** A class of its own, so that the rest also works on a runtime without the attach module. */
    private static final class Api {
        static String load(Program program, Path agent, Path socketDirectory) throws ClientException {
            try {
                VirtualMachine vm = VirtualMachine.attach(Long.toString(program.pid()));
                try {
                    Properties properties = vm.getSystemProperties();
                    if (program.java().isEmpty()) {
                        AttachCheck.checkVersion(program, properties.getProperty("java.version", ""));
                    }
                    String directory = PortablePaths.ofSocketDirectory(
                                    socketDirectory, properties.getProperty(PortablePaths.FILE_NAME_ENCODING, ""))
                            .toString();
                    vm.loadAgent(agent.toString(), AgentJar.option("dir", directory));
                    String outcome = vm.getSystemProperties().getProperty(OUTCOME, "");
                    return outcome.replace("socket:" + directory, "socket:" + socketDirectory);
                } finally {
                    vm.detach();
                }
            } catch (AttachNotSupportedException | AgentLoadException | AgentInitializationException | IOException e) {
                String cause = String.valueOf(e.getMessage()).strip();
                if (cause.contains("EnableDynamicAgentLoading")) {
                    throw AttachCheck.dynamicLoadingOff(program, agent);
                } else if (cause.contains("java.instrument") || cause.contains("libinstrument")) {
                    throw new ClientException(program + " runs on a runtime without the module java.instrument, so it"
                            + " can take no agent. Add that module, or use the library.");
                }
                throw failed(program, agent, cause);
            }
        }
    }
}

package dev.telltale.internal.client.discovery;

import dev.telltale.internal.client.feed.ClientException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;

/**
 * Decides whether a process can be attached to without harm. Attaching sends SIGQUIT, which ends any process that does not
 * catch it, and makes a JVM that refuses attach print a thread dump.
 */
final class AttachCheck {
    private static final int OLDEST_JAVA = 17;
    private static final long SIGQUIT_BIT = 1L << 2;

    /** For this long after its start, a JVM may not have set its signal handlers yet. */
    private static final Duration STARTING = Duration.ofSeconds(10);

    private AttachCheck() {}

    /** Returns the JVM, or throws with the cause and the remedy. */
    static JvmProcess pass(long pid, Path agent) throws ClientException, InterruptedException {
        JvmProcess jvm = find(pid);
        Program program = jvm.asProgram();
        String atLaunch = "start it with -javaagent:" + agent + ".";
        checkVersion(program, program.java());
        if (jvm.refusesAttach()) {
            throw new ClientException(
                    program + " was started with -XX:+DisableAttachMechanism, so nothing can be loaded"
                            + " into it. Remove that option, or " + atLaunch);
        } else if (!jvm.flag("EnableDynamicAgentLoading").orElse(true)) {
            throw dynamicLoadingOff(program, agent);
        } else if (jvm.status("State").matches("[Tt].*")) {
            throw new ClientException(
                    program + " is stopped. Let it run, with fg or \"kill -CONT " + pid + "\", and try again.");
        } else if (jvm.system().hasProc() && !Files.exists(jvm.procPath("root" + agent))) {
            throw new ClientException(program + " is in a container or sandbox, and cannot see " + agent
                    + ". Run telltale inside it, or mount the jar and the socket directory there and " + atLaunch);
        }
        while (isStarting(jvm) && !new JvmProcess(jvm.process()).hasStarted()) {
            Thread.sleep(50);
        }
        while (!survivesAttachSignal(jvm)) {
            if (!isStarting(jvm) || jvm.options().contains("-Xrs")) {
                throw new ClientException(program + " does not catch the signal that asks a JVM to accept an agent, as"
                        + " happens with -Xrs, and would be ended by it. Start it without -Xrs, or " + atLaunch);
            }
            Thread.sleep(50);
        }
        return jvm;
    }

    /** Returns the process if it is a JVM that belongs to this user. */
    static JvmProcess find(long pid) throws ClientException {
        ProcessHandle process = ProcessHandle.of(pid)
                .orElseThrow(() -> new ClientException("No process has the pid " + pid + ". \"ps\" lists the JVMs."));
        JvmProcess jvm = new JvmProcess(process);
        if (!jvm.isOurs()) {
            String user = jvm.info().user().isEmpty() ? "USER" : jvm.info().user();
            throw new ClientException("Process " + pid + " belongs to another user, " + user
                    + ". Run as that user: sudo -u " + user + " telltale -t " + pid);
        } else if (process.equals(ProcessHandle.current())) {
            throw new ClientException("Process " + pid + " is this console. \"ps\" lists the other JVMs.");
        } else if (!jvm.isJvm()) {
            throw new ClientException("Process " + pid + " is not a JVM"
                    + (jvm.info().command().isEmpty()
                            ? ""
                            : " but " + jvm.info().command())
                    + ". \"ps\" lists the JVMs.");
        }
        return jvm;
    }

    /** Accepts a version that cannot be read. */
    static void checkVersion(Program program, String version) throws ClientException {
        String feature = version.replaceFirst("^1\\.", "").replaceFirst("\\D.*", "");
        if (feature.matches("\\d{1,4}") && Integer.parseInt(feature) < OLDEST_JAVA) {
            throw new ClientException(program + " runs on Java " + feature + ", and the agent needs " + OLDEST_JAVA
                    + " or newer. Run the program on a newer JDK.");
        }
    }

    static ClientException dynamicLoadingOff(Program program, Path agent) {
        return new ClientException(program + " has dynamic agent loading switched off. Start it with"
                + " -XX:+EnableDynamicAgentLoading, or with -javaagent:" + agent + ".");
    }

    /** A JVM whose attach socket is open needs no signal. One started with -Xrs opens it at once. */
    static boolean survivesAttachSignal(JvmProcess jvm) {
        OperatingSystem system = jvm.system();
        if (!system.hasProc()) {
            Path socket = system.jvmTemporaryDirectory()
                    .resolve(".java_pid" + jvm.process().pid());
            return !system.hasSignals()
                    || Files.exists(socket)
                    || !jvm.options().contains("-Xrs");
        }
        String ownPid = jvm.status("NSpid").replaceFirst(".*\\s", "");
        String caught = jvm.status("SigCgt");
        return Files.exists(jvm.procPath(
                        "root/tmp/.java_pid" + (ownPid.isEmpty() ? jvm.process().pid() : ownPid)))
                || (!caught.isEmpty() && (Long.parseUnsignedLong(caught, 16) & SIGQUIT_BIT) != 0);
    }

    private static boolean isStarting(JvmProcess jvm) {
        Instant started = jvm.info().started().orElse(Instant.EPOCH);
        return jvm.process().isAlive() && started.plus(STARTING).isAfter(Instant.now());
    }
}

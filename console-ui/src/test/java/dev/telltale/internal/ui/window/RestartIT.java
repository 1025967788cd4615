package dev.telltale.internal.ui.window;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.till.Counter;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.client.request.TraceOptions;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole window, over the restarts of a JVM that has no Telltale code. */
class RestartIT extends WindowTest {
    private final List<Child> children = new ArrayList<>();
    private Path folder;

    @Override
    protected List<Target> targets() throws Exception {
        folder = Files.createTempDirectory("restart");
        return List.of(new ProgramDiscovery(SOCKETS)
                .resolve(String.valueOf(start(folder).pid())));
    }

    @Override
    public void stop() {
        super.stop();
        children.forEach(Child::close);
        folder.toFile().delete();
    }

    @Test
    void onlyTheRestartIsTakenWithItsTracesAndTwoCandidatesAreOffered(@TempDir Path elsewhere) throws Exception {
        Workspace workspace = opened.workspace();
        Feed feed = workspace.feeds().get(0);
        Child first = children.get(0);
        Child sibling = start(folder);
        feed.send(AgentProtocol.trace(
                List.of("com.acme.till.Counter$Clerk#serve"), new TraceOptions(false, false, "", 0, true, false)));
        first.send("300");
        eventually(() -> assertThat(served(workspace)).isEqualTo(5));

        first.close();
        expect("#status", "has gone");
        Child stranger = start(elsewhere);
        Child second = start(folder);
        expect("#restart-bar", "the pid " + second.pid(), "1 trace");
        second.send("0");
        expect("#restart-bar", "Clerk.serve:", " ms to ", "Gone:", "Sleeping");
        assertThat(served(workspace)).isEqualTo(5);

        second.close();
        expect("#status", "has gone");
        Child third = launch(folder);
        Child fourth = launch(folder);
        expect("#restart-bar", "Which is the restart", third.pid() + " has", fourth.pid() + " has");
        click("Watch " + fourth.pid());
        expect("#restart-bar", "the pid " + fourth.pid(), "1 trace");
        for (Child untouched : List.of(sibling, stranger, third)) {
            assertThat(SOCKETS.resolve(untouched.pid() + ".sock")).doesNotExist();
            assertThat(untouched.process().isAlive()).isTrue();
        }
        assertThat(fourth.output()).isEqualTo("ready");
    }

    private static long served(Workspace workspace) {
        return workspace.model().profile().workloads().stream()
                .mapToLong(WorkloadStats::count)
                .sum();
    }

    private Child start(Path directory) throws Exception {
        Child child = launch(directory);
        child.awaitLine("ready");
        return child;
    }

    private Child launch(Path directory) throws Exception {
        Path classes = Path.of(Counter.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        Child child = Child.start(
                new ProcessBuilder(
                                Jdk.current().java().toString(),
                                "-XX:TieredStopAtLevel=1",
                                "-XX:+UseSerialGC",
                                "-cp",
                                classes.toString(),
                                Counter.class.getName())
                        .directory(directory.toFile()),
                SOCKETS);
        children.add(child);
        return child;
    }
}

package dev.telltale.internal.ui.window;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.till.Stockroom;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.AutoInstrumentation;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;
import java.util.List;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole window, on a JVM that has no Telltale code and no library with ready spans. */
class UntouchedProgramIT extends WindowTest {
    private Child stockroom;

    @Override
    protected List<Target> targets() throws Exception {
        Path classes = Path.of(Stockroom.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        stockroom = Child.start(
                new ProcessBuilder(
                        Jdk.current().java().toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        classes.toString(),
                        Stockroom.class.getName()),
                SOCKETS);
        stockroom.awaitLine("ready");
        return List.of(new ProgramDiscovery(SOCKETS).resolve(String.valueOf(stockroom.pid())));
    }

    @Override
    protected boolean startsOnRoutes() {
        return true;
    }

    @Override
    public void stop() {
        super.stop();
        stockroom.close();
    }

    @Test
    void itOpensOnItsThreadsAndLeadsToTheDeadlockAndToAHotMethodsSpans(@TempDir Path folder) throws Exception {
        interact(() -> window.setUpPrograms(AutoInstrumentation.Policy.UNLESS_OWN_SPANS));
        expect("#toast", "Sampling is on");
        expect("#overview-routes", "Thread", "counter", "waiting for a lock in Stockroom.take");

        click("#tab-findings");
        expect("#findings", "Deadlock", "Stockroom.take(Stockroom.java:", "Show the threads");
        click("#findings .deadlock");
        eventually(() -> {
            assertThat(column("#threads-table", 0)).startsWith("auditor", "stocker", "3 \u00d7 picker-*");
            assertThat(column("#threads-table", 1)).startsWith("deadlocked", "deadlocked", "waiting for a lock");
            assertThat(column("#threads-table", 5)).startsWith("stocker", "auditor", "stocker");
        });
        expect("#threads-detail", "which is deadlocked in Stockroom.take", "STACK OF THE HOLDER");

        shortcut(KeyCode.P);
        awaitMoment(window.context());
        stockroom.send("");
        stockroom.awaitLine("started");
        click("Each thread");
        eventually(() ->
                assertThat(column("#threads-table", 0)).contains("picker-2").doesNotContain("latecomer"));
        shortcut(KeyCode.P);
        expect("#threads-table", "latecomer");

        click("#tab-findings");
        click("#findings .deadlock .mute");
        click("Show 1 muted finding");
        expect("#muted-findings", "Deadlock");
        eventually(() -> assertThat(texts("#findings")).doesNotContain("Deadlock"));
        click("Unmute");
        expect("#findings", "Deadlock");

        click("#tab-profile");
        expect("#profile-heading", "Whole program");
        click("Only running");
        expect("#profile-detail", "Stockroom.count");
        click("#profile-trace");
        expect("#spans-list", "Stockroom.count");

        picked = folder.resolve("stockroom.telltale");
        shortcut(KeyCode.S);
        expect("#toast", "stockroom.telltale");
        shortcut(KeyCode.O);
        expect("#status", "Read ");
        click("#tab-threads");
        expect("#content", "when last sampled", "deadlocked");
    }
}

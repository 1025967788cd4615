package dev.telltale.internal.ui;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.settings.MutedFindings;
import dev.telltale.internal.protocol.SocketDirectory;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.ui.view.ViewContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.text.Text;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.testfx.framework.junit5.ApplicationTest;
import org.testfx.util.WaitForAsyncUtils;

/** A headless window, and this JVM as the program: what a test emits arrives through the real socket. */
public abstract class UiTest extends ApplicationTest {
    protected static final Path SOCKETS = socketDirectory();

    /** The registry and the handlers are shared by all tests, so each should use names of its own. */
    protected static Target thisProgram() throws ClientException, InterruptedException {
        return new ProgramDiscovery(SOCKETS)
                .resolve(Telltale.listen().socket().orElseThrow().toString());
    }

    /** An empty list of mutes, in a file of its own. */
    protected static MutedFindings noMutes() {
        Path file = SOCKETS.resolve("muted-" + UUID.randomUUID() + ".txt");
        file.toFile().deleteOnExit();
        return new MutedFindings(file);
    }

    /** Waits until assertions, run on the UI thread, pass. */
    protected static void eventually(ThrowingRunnable assertions) {
        Awaitility.await()
                .atMost(Child.PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(40))
                .untilAsserted(() -> {
                    Throwable failure = onUi(() -> {
                        try {
                            assertions.run();
                            return null;
                        } catch (Throwable thrown) {
                            return thrown;
                        }
                    });
                    if (failure != null) {
                        throw new AssertionError(failure.getMessage(), failure);
                    }
                });
    }

    protected static <T> T onUi(Callable<T> read) {
        return WaitForAsyncUtils.waitForAsyncFx(Child.PATIENCE.toMillis(), read);
    }

    /** Waits until a shell has been paused, and has read what it holds. */
    protected static void awaitMoment(ViewContext shell) {
        eventually(() -> assertThat(shell.paused().get()).isTrue());
        AtomicBoolean taken = new AtomicBoolean();
        Platform.runLater(() -> shell.read(readings -> true, taken::set));
        eventually(() -> assertThat(taken).isTrue());
    }

    /** Every text that is showing in the nodes that a selector finds. Call it on the UI thread. */
    protected List<String> texts(String selector) {
        return lookup(selector).lookup((Node node) -> node instanceof Text && isShowing(node)).queryAll().stream()
                .map(node -> ((Text) node).getText())
                .toList();
    }

    protected static boolean isShowing(Node node) {
        return node == null || (node.isVisible() && isShowing(node.getParent()));
    }

    private static Path socketDirectory() {
        try {
            Path directory = Files.createTempDirectory("tt");
            directory.toFile().deleteOnExit();
            System.setProperty(SocketDirectory.PROPERTY, directory.toString());
            return directory;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package dev.telltale.internal.ui.window;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.AutoInstrumentation;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.settings.MutedFindings;
import dev.telltale.internal.client.settings.SettingsFolder;
import dev.telltale.internal.repl.command.Dashboard;
import dev.telltale.internal.ui.view.SavedLayout;
import dev.telltale.internal.ui.view.Theme;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.stage.Stage;
import javafx.util.Duration;

/** The entry point of the dashboard, for {@code telltale ui} and {@code telltale demo}. */
public final class DashboardWindow implements Dashboard {
    private static final long CLOSING_SECONDS = 2;

    @Override
    public void open(List<Target> targets, AutoInstrumentation.Policy policy, List<Path> sourcePath)
            throws ClientException, InterruptedException {
        CompletableFuture<?> fonts = FxStartup.start();
        try {
            SavedLayout layout = SavedLayout.read(layoutFile());
            // The UI thread has nothing else to do while this one connects.
            Platform.runLater(() -> {
                fonts.join();
                Theme.of(layout).load();
            });
            ProgramDiscovery discovery = new ProgramDiscovery();
            OpenWorkspace opened = targets.isEmpty() ? onlyProgram(discovery) : OpenWorkspace.of(targets);
            try {
                run(discovery, layout, opened, policy, sourcePath);
            } finally {
                opened.workspace().close();
            }
        } finally {
            Platform.exit();
        }
    }

    /** Opens the only listening program. If that fails, the window shows the list of programs instead of an error. */
    private static OpenWorkspace onlyProgram(ProgramDiscovery discovery) throws ClientException, InterruptedException {
        try {
            return OpenWorkspace.of(discovery.only().stream().toList());
        } catch (ClientException e) {
            return OpenWorkspace.of(List.of());
        }
    }

    private static void run(
            ProgramDiscovery discovery,
            SavedLayout layout,
            OpenWorkspace opened,
            AutoInstrumentation.Policy policy,
            List<Path> sourcePath)
            throws ClientException, InterruptedException {

        CompletableFuture<Boolean> closed = new CompletableFuture<>();
        FutureTask<Stage> showing = new FutureTask<>(() -> {
            Stage stage = new Stage();
            MainWindow window =
                    new MainWindow(stage, discovery, layout, MutedFindings.ofUser(), FileDialogs.system(stage), opened);
            sourcePath.forEach(window.sources()::addToSourcePath);
            Thread.currentThread().setUncaughtExceptionHandler((thread, fault) -> {
                window.fail("The dashboard met a fault, and its details are in the terminal: " + fault);
                thread.getThreadGroup().uncaughtException(thread, fault);
            });
            WindowPlacement.restore(stage, layout);
            stage.setOnHiding(hiding -> {
                try {
                    saveLayout(stage, layout);
                    window.close();
                } finally {
                    closed.complete(true);
                }
            });
            layout.problem().ifPresent(window::fail);
            stage.show();
            window.setUpPrograms(policy);
            PauseTransition afterStartUp = new PauseTransition(Duration.millis(1_200));
            afterStartUp.setOnFinished(event -> {
                stage.getIcons().add(WindowIcon.draw());
                Preloader.classes(() -> Platform.runLater(window::prepareViews));
            });
            afterStartUp.play();
            return stage;
        });
        Platform.runLater(showing);
        try {
            Stage stage = showing.get();
            try {
                closed.get();
            } catch (InterruptedException e) {
                // When the process is being ended, as by closing its terminal, JavaFX runs no more tasks.
                saveLayout(stage, layout);
                Platform.runLater(stage::hide);
                closed.completeOnTimeout(false, CLOSING_SECONDS, TimeUnit.SECONDS)
                        .join();
                throw e;
            }
        } catch (ExecutionException e) {
            throw FxStartup.explain(e, System.getenv());
        }
    }

    private static void saveLayout(Stage stage, SavedLayout layout) {
        try {
            WindowPlacement.store(stage, layout);
            layout.write();
        } catch (IOException e) {
            System.err.println("The window's layout could not be kept in " + layoutFile() + ". Check its permissions.");
        }
    }

    private static Path layoutFile() {
        return SettingsFolder.locate().resolve("dashboard.json");
    }
}

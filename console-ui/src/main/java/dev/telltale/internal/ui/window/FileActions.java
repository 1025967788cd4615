package dev.telltale.internal.ui.window;

import dev.telltale.internal.client.discovery.FileFeeds;
import dev.telltale.internal.client.export.Export;
import dev.telltale.internal.client.export.ExportFormat;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.recording.ModelSnapshot;
import dev.telltale.internal.client.recording.RecordingTarget;
import dev.telltale.internal.ui.view.Baseline;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import javafx.scene.Node;
import javafx.scene.input.TransferMode;

/** Open, Save, Export, Compare, and files that are dropped on the window. */
final class FileActions {
    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT);

    private final MainWindow window;
    private final TargetSwitcher targets;
    private final FileDialogs dialogs;

    FileActions(MainWindow window, TargetSwitcher targets, FileDialogs dialogs) {
        this.window = window;
        this.targets = targets;
        this.dialogs = dialogs;
    }

    void acceptDrops(Node area) {
        area.setOnDragOver(drag -> {
            if (drag.getDragboard().hasFiles()) {
                drag.acceptTransferModes(TransferMode.COPY);
            }
        });
        area.setOnDragDropped(drop -> {
            List<Path> files =
                    drop.getDragboard().getFiles().stream().map(File::toPath).toList();
            drop.setDropCompleted(!files.isEmpty());
            if (!files.isEmpty()) {
                targets.open(files);
            }
        });
    }

    void open() {
        dialogs.open("Open a recording").ifPresent(file -> targets.open(List.of(file)));
    }

    void save() {
        write(
                "Save a recording",
                RecordingTarget.EXTENSION,
                (model, file, replace) -> ModelSnapshot.of(model).save(file, replace));
    }

    void export(ExportFormat format) {
        write("Export", format.extension(), (model, file, replace) -> Export.of(model, file, format, replace));
    }

    void compare() {
        if (hasData()) {
            dialogs.open("Choose the recording to compare with")
                    .ifPresent(file -> window.work(
                            "Reading " + file.getFileName() + "…",
                            () -> read(file),
                            window::compareWith,
                            window::fail));
        }
    }

    private interface Writer {
        void write(Model model, Path file, boolean overwrite) throws ClientException;
    }

    private void write(String title, String extension, Writer writer) {
        if (!hasData()) {
            return;
        }
        Model model = window.context().workspace().model();
        String name =
                window.context().workspace().feeds().get(0).target().label().replaceAll("[^\\p{L}\\p{N}._-]", "_");
        dialogs.save(title, name + "-" + STAMP.format(LocalDateTime.now(ZoneId.systemDefault())) + extension)
                .ifPresent(file -> {
                    boolean agreedToReplace = Files.exists(file);
                    window.work(
                            "Writing " + file.getFileName() + "…",
                            () -> {
                                writer.write(model, file, agreedToReplace);
                                return file;
                            },
                            written -> window.tell("Saved " + written + "."),
                            window::fail);
                });
    }

    private boolean hasData() {
        boolean connected = !window.context().workspace().feeds().isEmpty();
        if (!connected) {
            window.tell("Choose a program, or open a recording, first.");
        }
        return connected;
    }

    private static Baseline read(Path file) throws ClientException, InterruptedException, ExecutionException {
        Model model = new Model();
        try (Feed feed = FileFeeds.target(file).open(model)) {
            Feed.Status end = feed.ended().get();
            if (end.phase() == Feed.Phase.FAILED) {
                throw new ClientException(end.message());
            }
            return new Baseline(feed.target().label() + (end.message().isEmpty() ? "" : " (cut off)"), model);
        }
    }
}

package dev.telltale.internal.ui.window;

import java.io.File;
import java.nio.file.Path;
import java.util.Optional;
import javafx.stage.FileChooser;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;

/** Asks the user for a file. */
public interface FileDialogs {
    Optional<Path> open(String title);

    /** Returns an existing file only if the user has agreed to replace it. */
    Optional<Path> save(String title, String suggestedName);

    /** The system's own dialogs, which start in the folder that was last used. */
    static FileDialogs system(Window owner) {
        return new FileDialogs() {
            private File folder = new File("").getAbsoluteFile();

            @Override
            public Optional<Path> open(String title) {
                return chosen(chooser(title).showOpenDialog(owner));
            }

            @Override
            public Optional<Path> save(String title, String suggestedName) {
                FileChooser chooser = chooser(title);
                chooser.setInitialFileName(suggestedName);
                return chosen(chooser.showSaveDialog(owner));
            }

            private FileChooser chooser(String title) {
                FileChooser chooser = new FileChooser();
                chooser.setTitle(title);
                chooser.setInitialDirectory(folder.isDirectory() ? folder : null);
                return chooser;
            }

            private Optional<Path> chosen(@Nullable File file) {
                if (file != null && file.getParentFile() != null) {
                    folder = file.getParentFile();
                }
                return Optional.ofNullable(file).map(File::toPath);
            }
        };
    }
}

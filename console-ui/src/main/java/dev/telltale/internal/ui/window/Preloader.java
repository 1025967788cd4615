package dev.telltale.internal.ui.window;

import dev.telltale.internal.repl.CommandCatalog;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import javafx.scene.control.Control;
import javafx.scene.text.Font;
import javafx.scene.text.FontWeight;
import javafx.scene.text.Text;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/**
 * Loads fonts and classes in the background, so that the UI thread does not wait for them. It also puts the classes in
 * the launcher's class-data archive, even if the first session does not use them.
 */
final class Preloader {
    private static final Pattern UNUSED = Pattern.compile(
            ".*(/chart/|Accordion|Color|Date|Dialog|Alert|Pagination|Spinner|TabPane|TreeTable|TextArea|ToolBar|FXVK|MenuBar|Slider).*");

    private Preloader() {}

    /** The first use of a font is slow, because JavaFX lists all the system's fonts. */
    static CompletableFuture<?> fonts() {
        Runnable loading = () -> {
            Text sample = new Text("Telltale");
            for (FontWeight weight : List.of(FontWeight.NORMAL, FontWeight.BOLD)) {
                sample.setFont(Font.font("Inter", weight, 13));
                sample.getLayoutBounds();
            }
            new FontIcon(Feather.ACTIVITY).getLayoutBounds();
        };
        return CompletableFuture.runAsync(loading, Preloader::inBackground)
                .exceptionally(reportedLaterByTheUiThread -> null);
    }

    /** @param then called on the thread that has loaded them */
    static void classes(Runnable then) {
        inBackground(() -> {
            load(Preloader.class, true);
            load(Control.class, false);
            then.run();
            CommandCatalog.all();
        });
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "telltale-preload");
        thread.setDaemon(true);
        thread.start();
    }

    private static void load(Class<?> classInJar, boolean all) {
        try {
            CodeSource source = classInJar.getProtectionDomain().getCodeSource();
            Path path = source == null ? null : Path.of(source.getLocation().toURI());
            if (path != null && Files.isRegularFile(path)) {
                try (JarFile jar = new JarFile(path.toFile())) {
                    jar.stream()
                            .map(JarEntry::getName)
                            .filter(name -> name.endsWith(".class") && !name.contains("-"))
                            .filter(name -> all || !UNUSED.matcher(name).matches())
                            .forEach(name -> link(
                                    name.substring(0, name.lastIndexOf('.')).replace('/', '.')));
                }
            }
        } catch (IOException | URISyntaxException | RuntimeException unusualClassPath) {
            // Each class is then loaded when it is first used.
        }
    }

    /** Reflection makes the JVM verify a class without running its initialiser, which may need the UI thread. */
    @SuppressWarnings("ReturnValueIgnored")
    private static void link(String name) {
        try {
            Class.forName(name, false, Preloader.class.getClassLoader()).getDeclaredConstructors();
        } catch (ClassNotFoundException | LinkageError optional) {
            // The class cannot be loaded, so the dashboard does not use it.
        }
    }
}

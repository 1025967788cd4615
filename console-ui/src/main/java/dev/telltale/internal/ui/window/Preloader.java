package dev.telltale.internal.ui.window;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import javafx.scene.control.Control;

/**
 * Loads the classes of the views that are not showing yet, once the window is open. The UI thread would otherwise stall
 * on them at each view's first visit, and the launcher's class-data archive would lack them.
 */
final class Preloader {
    private static final Pattern UNUSED = Pattern.compile(
            ".*(/chart/|Accordion|Color|Date|Dialog|Alert|Pagination|Spinner|TabPane|TreeTable|TextArea|ToolBar|FXVK|MenuBar|Slider).*");

    private Preloader() {}

    static void start() {
        Thread thread = new Thread(
                () -> {
                    load(Preloader.class, true);
                    load(Control.class, false);
                },
                "telltale-preload");
        thread.setDaemon(true);
        thread.start();
    }

    private static void load(Class<?> neighbour, boolean all) {
        try {
            CodeSource source = neighbour.getProtectionDomain().getCodeSource();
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

    /** Reflection has a class verified without running its initialiser, which may need the UI thread. */
    @SuppressWarnings("ReturnValueIgnored")
    private static void link(String name) {
        try {
            Class.forName(name, false, Preloader.class.getClassLoader()).getDeclaredConstructors();
        } catch (ClassNotFoundException | LinkageError optional) {
            // The dashboard cannot be using it either.
        }
    }
}

package dev.telltale.internal.ui.window;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.export.ExportFormat;
import dev.telltale.internal.ui.view.ProgramStatus;
import dev.telltale.internal.ui.widget.Form;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Label;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.Tooltip;
import javafx.scene.input.KeyCombination;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The top of the window: the program's name, and the actions that apply to all views, with their shortcuts. */
final class Header extends HBox {
    private final MainWindow window;
    private final TargetSwitcher targets;
    private final Map<String, String> shortcuts = new LinkedHashMap<>();
    private final Scene scene;
    private final Button program;
    private final Button range;
    private final Button pause;

    Header(Scene scene, MainWindow window, TargetSwitcher targets, FileActions files) {
        this.scene = scene;
        this.window = window;
        this.targets = targets;
        setId("header");
        for (Page page : Page.withTabs()) {
            bind("Shortcut+" + page.digit(), page.title(), () -> window.showTab(page));
        }
        bind("Alt+Left", "Back to the last view", window::back);
        bind("Shortcut+F", "Search in this view", window::find);
        program = button("program", "", Feather.CHEVRON_DOWN, "Shortcut+L", "Choose a program", window::togglePicker);
        program.setContentDisplay(ContentDisplay.RIGHT);
        program.setMinWidth(120);
        program.setMaxWidth(380);
        range = button(
                "range",
                "Time range",
                Feather.SCISSORS,
                "Shortcut+R",
                "Narrow a recording",
                () -> targets.askForRange(this));
        pause = button("pause", "Pause", Feather.PAUSE, "Shortcut+P", "Pause or resume the view", window::togglePause);
        Button commands = button(
                "commands",
                "Commands",
                Feather.TERMINAL,
                "Shortcut+K",
                "Show or hide commands",
                window::toggleCommands);
        Menu export = new Menu("Export");
        for (ExportFormat format : ExportFormat.values()) {
            MenuItem item = new MenuItem(format.description() + " (" + format.extension() + ")…");
            item.setId("export-" + format);
            item.setOnAction(event -> files.export(format));
            export.getItems().add(item);
        }
        MenuButton file = new MenuButton("File");
        file.setId("file");
        file.getStyleClass().add(Styles.FLAT);
        file.getItems()
                .addAll(
                        item("Open a recording…", "Shortcut+O", files::open),
                        item("Save a recording…", "Shortcut+S", files::save),
                        export,
                        item("Compare with a recording…", "Shortcut+B", files::compare),
                        new SeparatorMenuItem(),
                        item("Quit", "Shortcut+Q", () -> scene.getWindow().hide()));
        Button theme = button("theme", "", Feather.MOON, "Shortcut+T", "Light or dark theme", window::toggleTheme);
        Button help = button("help", "", Feather.HELP_CIRCLE, "F1", "Keyboard shortcuts", this::listShortcuts);
        List.of(theme, help).forEach(button -> button.getStyleClass().add(Styles.BUTTON_ICON));
        List.of(range, pause, commands, theme, help)
                .forEach(button -> button.getStyleClass().add(Styles.FLAT));
        StackPane logo = new StackPane(new FontIcon(Feather.ACTIVITY));
        logo.setId("logo");
        Label name = new Label("Telltale", logo);
        name.setId("brand");
        name.setMinWidth(USE_PREF_SIZE);
        getChildren().addAll(name, program, Widgets.spacer(), range, pause, commands, file, theme, help);
    }

    void show(ProgramStatus programStatus) {
        program.setText(
                programStatus.watched().isEmpty()
                        ? "Choose a program"
                        : programStatus.watched().stream()
                                .map(ProgramStatus.Watched::label)
                                .collect(Collectors.joining(" + ")));
        Widgets.showIf(range, !targets.recordings().isEmpty());
        Widgets.showIf(pause, window.canPause());
    }

    void showPaused(boolean paused) {
        pause.setText(paused ? "Resume" : "Pause");
        pause.setGraphic(new FontIcon(paused ? Feather.PLAY : Feather.PAUSE));
    }

    private Button button(String id, String text, Ikon icon, String keys, String description, Runnable action) {
        Button button = Widgets.button(text, icon, action);
        button.setId(id);
        button.setTooltip(
                new Tooltip(description + " (" + bind(keys, description, action).getDisplayText() + ")"));
        button.setAccessibleText(description);
        return button;
    }

    /** A menu item installs its own shortcut. */
    private MenuItem item(String text, String keys, Runnable action) {
        MenuItem item = new MenuItem(text);
        item.setAccelerator(KeyCombination.valueOf(keys));
        item.setOnAction(event -> unlessFormIsOpen(action));
        shortcuts.put(item.getAccelerator().getDisplayText(), text.replace("…", ""));
        return item;
    }

    private KeyCombination bind(String keys, String description, Runnable action) {
        KeyCombination combination = KeyCombination.valueOf(keys);
        scene.getAccelerators().put(combination, () -> unlessFormIsOpen(action));
        shortcuts.put(combination.getDisplayText(), description);
        return combination;
    }

    private void unlessFormIsOpen(Runnable action) {
        if (!Form.isOpenIn(scene)) {
            action.run();
        }
    }

    private void listShortcuts() {
        Map<String, String> all = new LinkedHashMap<>(shortcuts);
        all.put(KeyCombination.valueOf("Shortcut+C").getDisplayText(), "Copy the selection");
        all.put("Enter", "Open the selection");
        GridPane grid = new GridPane();
        grid.setId("shortcuts");
        int index = 0;
        int rows = (all.size() + 1) / 2;
        for (Map.Entry<String, String> shortcut : all.entrySet()) {
            grid.add(Widgets.label(shortcut.getKey(), "key"), 2 * (index / rows), index % rows);
            grid.add(Widgets.label(shortcut.getValue()), 2 * (index / rows) + 1, index % rows);
            index++;
        }
        Form form = new Form("Keyboard shortcuts", "Close");
        form.add(grid);
        form.inform(this);
    }
}

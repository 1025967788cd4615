package dev.telltale.internal.ui.registry;

import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.GradualRows;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.TreeCell;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeView;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The tree control. Items are kept by name, so what is open and what is selected survive updates and searches. */
final class NameTree {
    /** A group with more than this starts closed. */
    private static final int MAX_OPEN_CHILDREN = 50;

    private final TreeView<NameNode> view = GradualRows.tree(5);
    private final Map<String, TreeItem<NameNode>> items = new HashMap<>();
    private boolean updating;

    NameTree(Runnable onSelect) {
        view.setId("registry-tree");
        view.setAccessibleText("Event names");
        view.setRoot(new TreeItem<>());
        view.setShowRoot(false);
        view.setFixedCellSize(28);
        view.setCellFactory(tree -> new Cell());
        view.getSelectionModel().selectedItemProperty().addListener((item, before, after) -> {
            if (!updating) {
                onSelect.run();
            }
        });
        view.setOnKeyPressed(press -> {
            NameNode entry = selected();
            if (entry != null && press.getCode() == KeyCode.C && press.isShortcutDown()) {
                Widgets.copy(entry.name());
            }
        });
    }

    Node node() {
        return view;
    }

    @Nullable
    NameNode selected() {
        TreeItem<NameNode> item = view.getSelectionModel().getSelectedItem();
        return item == null ? null : item.getValue();
    }

    void update(List<NameNode> entries) {
        TreeItem<NameNode> selected = view.getSelectionModel().getSelectedItem();
        updating = true;
        try {
            if (fill(view.getRoot(), entries)) {
                view.getSelectionModel().clearSelection();
                if (selected != null && isInTree(selected)) {
                    view.getSelectionModel().select(selected);
                }
            }
        } finally {
            updating = false;
        }
    }

    void select(String name) {
        TreeItem<NameNode> item = items.get(name);
        if (item != null && isInTree(item)) {
            view.getSelectionModel().select(item);
            view.scrollTo(Math.max(0, view.getRow(item) - 2));
        }
    }

    /** Selects the first event or prefix. Groups are skipped, because they have few details. */
    void selectFirstIfNone() {
        if (selected() == null) {
            TreeItem<NameNode> item = view.getRoot();
            while (!item.isLeaf() && (item.getValue() == null || item.getValue().kind() == NameNode.Kind.GROUP)) {
                item = item.getChildren().get(0);
            }
            if (item.getValue() != null) {
                view.getSelectionModel().select(item);
            }
        }
    }

    private boolean isInTree(TreeItem<NameNode> item) {
        return item.getParent() == null ? item == view.getRoot() : isInTree(item.getParent());
    }

    /** Returns whether the shape of the tree changed. */
    private boolean fill(TreeItem<NameNode> parent, List<NameNode> entries) {
        List<TreeItem<NameNode>> children = new ArrayList<>();
        boolean changed = false;
        for (NameNode entry : entries) {
            TreeItem<NameNode> item = items.computeIfAbsent(entry.name(), name -> new TreeItem<>());
            if (item.getValue() == null) {
                item.setExpanded(
                        entry.kind() != NameNode.Kind.SPAN && entry.children().size() <= MAX_OPEN_CHILDREN);
            }
            if (item.getParent() != null && item.getParent() != parent) {
                item.getParent().getChildren().remove(item);
            }
            item.setValue(entry);
            changed |= fill(item, entry.children());
            children.add(item);
        }
        if (!children.equals(parent.getChildren())) {
            parent.getChildren().setAll(children);
            changed = true;
        }
        return changed;
    }

    private static final class Cell extends TreeCell<NameNode> {
        private final FontIcon icon = new FontIcon();
        private final Label name = new Label("", icon);
        private final Label mark = new Label();
        private final Label description = Widgets.label("", "muted");
        private final Label count = Widgets.label("", "muted");
        private final HBox row = new HBox(10, name, mark, description, count);

        Cell() {
            row.setAlignment(Pos.CENTER_LEFT);
            name.setGraphicTextGap(7);
            mark.setMinWidth(Region.USE_PREF_SIZE);
            count.setMinWidth(Region.USE_PREF_SIZE);
            description.setPrefWidth(0);
            description.setMaxWidth(Double.MAX_VALUE);
            HBox.setHgrow(description, Priority.ALWAYS);
            setPrefWidth(0);
            // Set once: a graphic that is taken out and put back is styled all over again.
            setGraphic(row);
        }

        @Override
        protected void updateItem(@Nullable NameNode entry, boolean empty) {
            super.updateItem(entry, empty);
            row.setVisible(!empty && entry != null);
            if (empty || entry == null) {
                return;
            }
            icon.setIconCode(
                    switch (entry.kind()) {
                        case GROUP -> Feather.FOLDER;
                        case SPAN -> Feather.CLOCK;
                        case EVENT -> Feather.ZAP;
                    });
            name.setText(Text.escape(entry.label()));
            mark.setText(entry.mark().text);
            Widgets.restyle(mark, "label", "pill", entry.mark().tone);
            Widgets.showIf(mark, entry.mark() != NameNode.Mark.NONE);
            description.setText(Text.escape(entry.description()));
            count.setText(DisplayFormats.count(entry.count()));
            setAccessibleText(entry.name() + " " + entry.mark().text);
        }

        /**
         * Stretches the graphic, so that the counts are at the right edge. By default it gets only its preferred width.
         */
        @Override
        protected void layoutChildren() {
            super.layoutChildren();
            row.resize(Math.max(0, getWidth() - row.getLayoutX() - 16), row.getHeight());
        }
    }
}

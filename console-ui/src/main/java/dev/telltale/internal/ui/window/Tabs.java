package dev.telltale.internal.ui.window;

import dev.telltale.internal.ui.widget.Widgets;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import javafx.css.PseudoClass;
import javafx.geometry.Pos;
import javafx.scene.AccessibleRole;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.javafx.FontIcon;

/** The row of views: on the left those that explain where time goes, and on the right those of the program's events. */
final class Tabs extends HBox {
    private static final PseudoClass CURRENT = PseudoClass.getPseudoClass("current");

    /** In a narrower window, the tabs have room only for their titles. */
    private static final double MIN_WIDTH_FOR_ICONS = 1_000;

    private final Map<Page, Button> buttons = new EnumMap<>(Page.class);
    private final Label badge = Widgets.label("", "badge");

    Tabs(Consumer<Page> onChoose) {
        setId("tabs");
        setMinWidth(0);
        badge.setId("findings-badge");
        HBox eventTabs = new HBox();
        eventTabs.setId("event-tabs");
        for (Page page : Page.withTabs()) {
            HBox face = new HBox(7, new Label(page.title()));
            if (page.icon() != null) {
                FontIcon icon = new FontIcon(page.icon());
                widthProperty().addListener(width -> Widgets.showIf(icon, getWidth() >= MIN_WIDTH_FOR_ICONS));
                face.getChildren().add(0, icon);
            }
            face.setAlignment(Pos.CENTER);
            if (page == Page.FINDINGS) {
                face.getChildren().add(badge);
            }
            Button button = new Button(null, face);
            button.getStyleClass().setAll("page-tab");
            button.setId("tab-" + page.key());
            button.setAccessibleRole(AccessibleRole.BUTTON);
            button.setAccessibleText(page.title());
            button.setOnAction(event -> onChoose.accept(page));
            buttons.put(page, button);
            (page.icon() == null ? eventTabs : this).getChildren().add(button);
        }
        getChildren().addAll(Widgets.spacer(), eventTabs);
        count(0);
    }

    void mark(@Nullable Page current) {
        buttons.forEach((page, button) -> button.pseudoClassStateChanged(CURRENT, page == current));
    }

    void count(int findings) {
        badge.setText(String.valueOf(findings));
        Widgets.showIf(badge, findings > 0);
        lookup("#tab-findings").setAccessibleText("Findings: " + findings);
    }
}

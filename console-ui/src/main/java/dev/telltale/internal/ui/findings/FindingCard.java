package dev.telltale.internal.ui.findings;

import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.Optional;
import javafx.geometry.Pos;
import javafx.scene.AccessibleAction;
import javafx.scene.AccessibleRole;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuItem;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** One finding. A click, or Enter, goes to its evidence. In a list, the arrows go to its neighbours. */
final class FindingCard extends HBox {
    private final ViewContext context;
    private final Label message = Widgets.paragraph("");
    private final Label advice = Widgets.paragraph("", "muted");
    private final Label next = Widgets.label("", "accent");
    private Finding finding;

    /** @param brief whether to leave out the evidence and the advice */
    FindingCard(ViewContext context, Finding finding, boolean brief) {
        this.context = context;
        this.finding = finding;
        FindingRule rule = finding.rule();
        getStyleClass().addAll("finding", rule.id(), brief ? "brief" : "whole");
        StackPane icon = new StackPane(new FontIcon(icon(rule)));
        icon.getStyleClass()
                .addAll(
                        "emblem",
                        rule == FindingRule.FAILED_HANDLER || rule == FindingRule.ERROR_RATE ? "bad" : "poor");
        Label title = Widgets.label(rule.title(), "name");
        Label subject = Widgets.label(Text.escape(finding.subject()), "muted");
        VBox text = new VBox(title, subject);
        text.setAlignment(Pos.CENTER_LEFT);
        text.setPrefWidth(0);
        HBox.setHgrow(text, Priority.ALWAYS);
        getChildren().addAll(icon, text);
        if (!brief) {
            title.setMinWidth(USE_PREF_SIZE);
            next.setMinWidth(USE_PREF_SIZE);
            text.setSpacing(4);
            text.getChildren().setAll(new HBox(10, title, subject, Widgets.spacer(), next), message, advice);
        }
        setFocusTraversable(true);
        setAccessibleRole(AccessibleRole.BUTTON);
        setOnMouseClicked(click -> {
            if (click.getButton() == MouseButton.PRIMARY) {
                open();
            }
        });
        setOnKeyPressed(this::press);
        setOnContextMenuRequested(request -> {
            MenuItem copy = new MenuItem("Copy");
            copy.setOnAction(event -> Widgets.copy(getAccessibleText()));
            new ContextMenu(copy).show(getScene().getWindow(), request.getScreenX(), request.getScreenY());
        });
        show(finding);
    }

    /** Updates the card with newer evidence for the same finding. */
    void show(Finding newer) {
        finding = newer;
        message.setText(Text.escape(newer.message()));
        advice.setText(Text.escape(newer.advice()));
        Finding.Lead lead = newer.lead();
        next.setText(
                lead instanceof Finding.InTrace
                        ? "Show the trace →"
                        : lead instanceof Finding.AtHandler
                                ? "Show the handler →"
                                : lead instanceof Finding.AtName ? "Show the name →" : "");
        setAccessibleText(newer.rule().title() + ", " + Text.escape(newer.subject()) + ": " + message.getText());
    }

    @Override
    public void executeAccessibleAction(AccessibleAction action, Object... parameters) {
        if (action == AccessibleAction.FIRE) {
            open();
        } else {
            super.executeAccessibleAction(action, parameters);
        }
    }

    private void press(KeyEvent key) {
        if (key.getCode() == KeyCode.ENTER || key.getCode() == KeyCode.SPACE) {
            key.consume();
            open();
        } else if (key.getCode() == KeyCode.UP || key.getCode() == KeyCode.DOWN) {
            step(key, key.getCode() == KeyCode.UP ? -1 : 1);
        } else if (key.getCode() == KeyCode.C && key.isShortcutDown()) {
            Widgets.copy(getAccessibleText());
        }
    }

    /**
     * Moves the focus to a neighbouring card. Otherwise the scroll pane would consume the arrow keys, and it scrolls to
     * the focus only after Tab.
     */
    private void step(KeyEvent key, int by) {
        List<Node> cards = getParent().getChildrenUnmodifiable();
        int next = cards.indexOf(this) + by;
        if (getParent() instanceof VBox && next >= 0 && next < cards.size()) {
            key.consume();
            fireEvent(new KeyEvent(KeyEvent.KEY_PRESSED, "", "", KeyCode.TAB, by < 0, false, false, false));
        }
    }

    private void open() {
        Finding opened = finding;
        place(opened.lead()).ifPresent(context::go);
        context.host().tell(opened.rule().title() + ". " + opened.message());
    }

    private static Optional<NavigationTarget> place(Finding.Lead lead) {
        if (lead instanceof Finding.InTrace at) {
            return Optional.of(new NavigationTarget.Span(at.trace(), at.span().id()));
        } else if (lead instanceof Finding.AtHandler at) {
            return Optional.of(new NavigationTarget.Handler(at.id()));
        }
        return lead instanceof Finding.AtName at ? Optional.of(new NavigationTarget.Name(at.name())) : Optional.empty();
    }

    private static Ikon icon(FindingRule rule) {
        return switch (rule) {
            case REPEATED_CHILD -> Feather.REPEAT;
            case SLOW_TAIL, SLOW_HANDLER -> Feather.TRENDING_UP;
            case FAILED_HANDLER -> Feather.ZAP_OFF;
            case ERROR_RATE -> Feather.X_OCTAGON;
            case OPEN_SPAN -> Feather.CLOCK;
            default -> Feather.ALERT_TRIANGLE;
        };
    }
}

package dev.telltale.internal.ui.findings;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingNames;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.spans.flame.SampleLabels;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.SourcePane;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.Set;
import javafx.geometry.Pos;
import javafx.scene.AccessibleAction;
import javafx.scene.AccessibleRole;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuItem;
import javafx.scene.control.Tooltip;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** One finding. A click, or Enter, goes to its evidence. In a list, the arrows go to its neighbours. */
final class FindingCard extends HBox {
    private static final Set<FindingRule> FAILURES =
            Set.of(FindingRule.FAILED_HANDLER, FindingRule.ERROR_RATE, FindingRule.DEADLOCK, FindingRule.STUCK_REQUEST);

    /** How much of the finding a card shows. */
    enum Form {
        BRIEF,
        WHOLE,
        MUTED
    }

    private final ViewContext context;
    private final Form form;
    private final Label subject = Widgets.label("", "muted");
    private final Label line = Widgets.paragraph("", "mono");
    private final Label cost = Widgets.label("", "pill", "cost");
    private final Label message = Widgets.paragraph("");
    private final Label advice = Widgets.paragraph("", "muted");
    private final Label next = Widgets.label("", "accent");
    private final @Nullable SourcePane source;
    private Finding finding;
    private FindingNames names;

    FindingCard(ViewContext context, Finding finding, FindingNames names, Form form) {
        this.names = names;
        source = form == Form.WHOLE ? new SourcePane(context, 1).onlyIfFound() : null;
        this.form = form;
        boolean brief = form == Form.BRIEF;
        this.context = context;
        this.finding = finding;
        FindingRule rule = finding.rule();
        getStyleClass().addAll("finding", rule.id(), brief ? "brief" : "whole");
        StackPane icon = new StackPane(new FontIcon(icon(rule)));
        icon.getStyleClass().addAll("emblem", FAILURES.contains(rule) ? "bad" : "poor");
        Label title = Widgets.label(rule.title(), "name");

        VBox text = new VBox(title, subject);
        text.setAlignment(Pos.CENTER_LEFT);
        text.setPrefWidth(0);
        HBox.setHgrow(text, Priority.ALWAYS);
        getChildren().addAll(icon, text);
        if (!brief) {
            title.setMinWidth(USE_PREF_SIZE);
            next.setMinWidth(USE_PREF_SIZE);
            text.setSpacing(4);
            cost.setMinWidth(USE_PREF_SIZE);
            cost.setTooltip(new Tooltip("The time that a fix could have saved so far, added up over all threads"));
            Button mute =
                    Widgets.button(muteText(), form == Form.MUTED ? Feather.BELL : Feather.BELL_OFF, this::toggleMute);
            mute.getStyleClass().addAll(Styles.FLAT, "mute");
            // The arrows go from card to card, and M presses this.
            mute.setFocusTraversable(false);
            HBox heading = new HBox(10, title, subject, cost, Widgets.spacer(), next, mute);
            heading.setAlignment(Pos.CENTER_LEFT);
            text.getChildren().setAll(heading, line, message, advice);
            if (source != null) {
                // A click on its link must not also open the finding.
                source.setOnMouseClicked(click -> click.consume());
                text.getChildren().add(source);
            }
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
            MenuItem mute = new MenuItem(muteText());
            mute.setOnAction(event -> toggleMute());
            new ContextMenu(copy, mute).show(getScene().getWindow(), request.getScreenX(), request.getScreenY());
        });
        show(finding, names);
    }

    /** Updates the card with newer evidence for the same finding. */
    void show(Finding newer, FindingNames newerNames) {
        finding = newer;
        names = newerNames;
        message.setText(Text.escape(names.message(newer)));
        advice.setText(Text.escape(newer.advice()));
        CodeLocation at = newer.at();
        line.setText(at == null ? "" : Text.escape(at.toString()));
        Widgets.showIf(line, at != null);
        if (source != null) {
            source.show(at, List.of());
        }
        subject.setText(Text.escape(subject(newer)));
        cost.setText(newer.costNanos() == 0 ? "" : "cost " + DisplayFormats.duration(newer.costNanos()));
        Widgets.showIf(cost, newer.costNanos() > 0);
        next.setText(FindingLink.of(newer).map(FindingLink::text).orElse(""));
        setAccessibleText(newer.rule().title() + ", " + subject.getText() + ": " + message.getText()
                + (at == null ? "" : " At " + line.getText() + ".") + " " + advice.getText());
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
        } else if (key.getCode() == KeyCode.M && !key.isShortcutDown()) {
            toggleMute();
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
        FindingLink.of(opened).ifPresent(link -> context.go(link.place()));
        context.host().tell(opened.rule().title() + ". " + names.message(opened));
    }

    private String muteText() {
        return form == Form.MUTED ? "Unmute" : "Mute";
    }

    private void toggleMute() {
        if (form == Form.MUTED) {
            MuteActions.unmute(context, finding);
        } else {
            MuteActions.mute(context, finding);
        }
    }

    /** The route, and the subject unless the line says the same. A brief card has room only for the route and the line. */
    private String subject(Finding shown) {
        CodeLocation at = shown.at();
        Workload workload = shown.workload();
        String what = shown.subject();
        if (at != null && form == Form.BRIEF && !SampleLabels.line(at).isEmpty()) {
            return SampleLabels.line(at) + (shown.route().isEmpty() ? "" : " \u00b7 " + names.name(shown.route()));
        } else if (workload == null || workload.name().equals(what) || form == Form.BRIEF) {
            return names.name(what);
        }
        return names.name(workload.label())
                + (at != null && at.qualifiedMethod().equals(what) ? "" : " \u00b7 " + names.name(what));
    }

    private static Ikon icon(FindingRule rule) {
        return switch (rule) {
            case REPEATED_CHILD -> Feather.REPEAT;
            case SLOW_TAIL, SLOW_HANDLER -> Feather.TRENDING_UP;
            case FAILED_HANDLER -> Feather.ZAP_OFF;
            case ERROR_RATE -> Feather.X_OCTAGON;
            case OPEN_SPAN, STUCK_REQUEST, SLOW_ROUTE -> Feather.CLOCK;
            case DEADLOCK, LOCK_CONTENTION -> Feather.LOCK;
            case POOL_EXHAUSTED, TOO_MANY_ROWS, SLOW_QUERY -> Feather.DATABASE;
            case SEQUENTIAL_CALLS, SLOW_CALL -> Feather.GLOBE;
            case GC_PRESSURE -> Feather.TRASH_2;
            case CPU_HOT_SPOT -> Feather.CPU;
            case SLEEP -> Feather.MOON;
            case FILE_IO -> Feather.HARD_DRIVE;
            default -> Feather.ALERT_TRIANGLE;
        };
    }
}

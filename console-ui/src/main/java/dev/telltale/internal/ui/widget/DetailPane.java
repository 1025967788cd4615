package dev.telltale.internal.ui.widget;

import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** Describes the selection. An update replaces only the parts that changed, so focus and scroll stay. */
public final class DetailPane extends StackPane {
    private static final Pattern PACKAGE =
            Pattern.compile("(?m)^(?:[\\w.@-]*/){0,2}(?:[a-z]\\w*\\.){1,30}(?=[A-Z$]\\S*\\()");

    private static final int SOURCE_LINES_AROUND = 3;

    private final ViewContext context;
    private final VBox body = new VBox();
    private final VBox contentPane;
    private final Node empty;
    private final ScrollPane scroll = new ScrollPane(body);
    private DetailContent content = new DetailContent();

    /** @param actions buttons for the selection, which stay in view under the text */
    public DetailPane(ViewContext context, Node empty, Node... actions) {
        this.context = context;
        this.empty = empty;
        getStyleClass().add("detail-pane");
        setMinWidth(280);
        body.getStyleClass().add("sheet");
        scroll.setFitToWidth(true);
        scroll.setFocusTraversable(true);
        scroll.setAccessibleText("Details");
        VBox.setVgrow(scroll, Priority.ALWAYS);
        Button copy = Widgets.iconButton("Copy these details", Feather.COPY, () -> {
            Widgets.copy(content.toString());
            context.host().tell("Copied.");
        });
        copy.setId("copy-details");
        HBox footer = Widgets.bar(actions);
        footer.getStyleClass().add("footer");
        footer.getChildren().addAll(Widgets.spacer(), copy);
        contentPane = new VBox(scroll, footer);
        getChildren().addAll(empty, contentPane);
        show(null);
    }

    public void show(@Nullable DetailContent next) {
        List<DetailContent.Part> before = content.parts();
        content = next == null ? new DetailContent() : next;
        List<DetailContent.Part> after = content.parts();
        List<Node> nodes = body.getChildren();
        for (int i = 0; i < after.size(); i++) {
            if (i >= before.size()) {
                nodes.add(node(after.get(i)));
            } else if (!before.get(i).equals(after.get(i))) {
                nodes.set(i, node(after.get(i)));
            }
            DetailContent.Code code = after.get(i).code();
            if (code != null && nodes.get(i) instanceof SourcePane source) {
                source.show(code.at(), code.programs());
            }
        }
        nodes.subList(after.size(), nodes.size()).clear();
        contentPane.setVisible(next != null);
        empty.setVisible(next == null);
        if (next == null) {
            scroll.setVvalue(0);
        }
    }

    private Node node(DetailContent.Part part) {
        return switch (part.kind()) {
            case TITLE -> Widgets.paragraph(part.text(), "heading");
            case PILL -> Widgets.label(part.text(), "pill", part.more());
            case PARAGRAPH -> Widgets.paragraph(part.text());
            case NOTE -> Widgets.paragraph(part.text(), "muted");
            case SECTION -> Widgets.label(part.text().toUpperCase(Locale.ROOT), "caption");
            case CODE -> code(part.text());
            case PREFORMATTED -> preformatted(part.text());
            case PROBLEM -> Widgets.paragraph(part.text(), "problem");
            case SOURCE -> new SourcePane(context, SOURCE_LINES_AROUND);
            case STACK -> stack(Objects.requireNonNull(part.code()));
            case PAIR -> pair(part.text(), part.more());
            case LINK -> link(part.text(), part.place());
        };
    }

    /** Leaves out package names, which would wrap each stack frame over three lines. Copying includes them. */
    private static Node code(String text) {
        return preformatted(PACKAGE.matcher(text).replaceAll(""));
    }

    private Node stack(DetailContent.Code code) {
        return new StackFrames(context, code.rows(), code.at(), code.programs());
    }

    private static Node preformatted(String text) {
        Label block = Widgets.paragraph(text, "mono", "code");
        block.setMaxWidth(Double.MAX_VALUE);
        return block;
    }

    private static Node pair(String key, String value) {
        Label name = Widgets.paragraph(key, "muted");
        name.setMinWidth(112);
        name.setPrefWidth(112);
        HBox pair = new HBox(8, name, Widgets.paragraph(value));
        pair.setAlignment(Pos.TOP_LEFT);
        return pair;
    }

    private Node link(String text, @Nullable NavigationTarget place) {
        Hyperlink link = new Hyperlink(text, new FontIcon(Feather.ARROW_RIGHT));
        link.setMnemonicParsing(false);
        if (place != null) {
            link.setOnAction(event -> context.go(place));
        }
        return link;
    }
}

package dev.telltale.internal.ui.spans;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.ui.spans.flame.ItemDetails;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.SourcePane;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import javafx.geometry.VPos;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** Shows the details of the selected box. */
final class FactsPane extends BorderPane {
    /** Each row is two labels, so a span with a thousand events would stall the window. A copy has them all. */
    private static final int MAX_ROWS = 100;

    private final Label title = Widgets.label("", "name");
    private final Label summary = Widgets.label("", "muted");
    private final Label problem = Widgets.paragraph("", "problem");
    private final Label stack = Widgets.paragraph("", "mono");
    private final GridPane own = new GridPane();
    private final GridPane other = new GridPane();
    private final ScrollPane scroll = new ScrollPane();
    private ItemDetails facts = new ItemDetails("", "", "", List.of(), List.of());

    private final SourcePane source;
    private final ScrollPane sourceScroll = new ScrollPane();
    private List<ProgramRun> programs = List.of();

    FactsPane(ViewContext context, String view, Runnable copied, Node... actions) {
        source = new SourcePane(context, 2);
        sourceScroll.setContent(new VBox(source));
        sourceScroll.getContent().getStyleClass().add("body");
        sourceScroll.setFitToWidth(true);
        sourceScroll.prefWidthProperty().bind(widthProperty().multiply(0.48));
        setRight(sourceScroll);
        summary.setMinWidth(USE_PREF_SIZE);
        setId(view + "-detail");
        getStyleClass().add("item-details");
        setMinHeight(40);
        Button copy = Widgets.iconButton("Copy the details", Feather.COPY, copied);
        copy.setId(view + "-copy");

        HBox header = new HBox(title, summary, Widgets.spacer(), copy);
        header.getChildren().addAll(header.getChildren().indexOf(copy), List.of(actions));
        header.getStyleClass().add("header");
        own.getStyleClass().add("fields");
        other.getStyleClass().add("fields");
        VBox body = new VBox(problem, own, stack, other);
        body.getStyleClass().add("body");
        scroll.setContent(body);
        scroll.setFitToWidth(true);
        scroll.setFocusTraversable(true);
        scroll.setAccessibleText("Details of the selection");
        setTop(header);
        setCenter(scroll);
    }

    /** The programs that the frames of later items may be from; empty for all that are open. */
    void from(List<ProgramRun> runs) {
        programs = runs;
    }

    /** Reads the source again if it is old. */
    void refreshSource() {
        source.show(facts.at(), programs);
    }

    String asText() {
        return facts.asText();
    }

    /** @param same whether this is an update of the item that is showing, so that the scroll position is kept */
    void show(ItemDetails next, boolean same) {
        if (!next.fields().equals(facts.fields())) {
            fill(own, next.fields().stream().filter(ItemDetails.Field::own).toList());
            fill(other, next.fields().stream().filter(field -> !field.own()).toList());
        }
        facts = next;
        refreshSource();
        Widgets.showIf(sourceScroll, next.at() != null);
        title.setText(next.title());
        summary.setText(next.summary());
        problem.setText(next.problem());
        problem.pseudoClassStateChanged(Styles.STATE_DANGER, next.failed());
        stack.setText(String.join("\n", next.stackTrace()));
        Widgets.showIf(problem, !next.problem().isEmpty());
        Widgets.showIf(stack, !next.stackTrace().isEmpty());
        if (!same) {
            scroll.setVvalue(0);
        }
    }

    private static void fill(GridPane grid, List<ItemDetails.Field> fields) {
        grid.getChildren().clear();
        for (int row = 0; row < Math.min(MAX_ROWS, fields.size()); row++) {
            Label key = Widgets.label(fields.get(row).key(), "muted", "key");
            GridPane.setValignment(key, VPos.TOP);
            grid.addRow(row, key, Widgets.paragraph(fields.get(row).value()));
        }
        if (fields.size() > MAX_ROWS) {
            String rest =
                    DisplayFormats.count(fields.size() - MAX_ROWS, "more row") + ". Copy the details to read them.";
            grid.add(Widgets.label(rest, "muted"), 1, MAX_ROWS);
        }
        Widgets.showIf(grid, !fields.isEmpty());
    }
}

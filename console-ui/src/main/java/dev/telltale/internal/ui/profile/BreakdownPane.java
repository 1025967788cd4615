package dev.telltale.internal.ui.profile;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.spans.flame.ItemDetails;
import dev.telltale.internal.ui.spans.flame.SampleLabels;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.StateColors;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.scene.control.Label;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;

/** Shows where the time of the chosen scope goes. */
final class BreakdownPane extends BorderPane {
    private final Label title = Widgets.label("", "name");
    private final Label summary = Widgets.label("", "muted");
    private final KeyedTable<BreakdownRows.Part> table =
            new KeyedTable<>("profile-breakdown", "Where the time goes", part -> part.what() + " " + part.at());

    /** @param onOpen called with the line of a row that the user opens */
    BreakdownPane(Consumer<CodeLocation> onOpen) {
        table.number("Share", 64, BreakdownRows.Part::share, part -> ItemDetails.percent(part.share(), 1));
        table.text("Where the time goes", 385, BreakdownRows.Part::what).graphic(StateColors::dot, (dot, part) -> {
            Activity state = part.state();
            if (state == null) {
                Widgets.restyle(dot, "measured");
            } else {
                StateColors.paint(dot, state);
            }
        });
        table.text("Line", 165, part -> SampleLabels.line(part.at()));
        table.text("Evidence", 122, BreakdownRows.Part::evidence).fixed().styled(part -> "muted");
        table.node().setPlaceholder(Widgets.label("Nothing has been sampled here yet.", "muted"));
        table.onOpen(part -> Optional.ofNullable(part.at()).ifPresent(onOpen));
        summary.setMinWidth(USE_PREF_SIZE);
        HBox heading = new HBox(title, summary);
        heading.setId("profile-heading");
        setTop(heading);
        setCenter(table.node());
        setMinHeight(60);
    }

    void show(ScopeChoice scope, BreakdownRows rows) {
        title.setText(Text.escape(ShortNames.alone(scope.title())));
        summary.setText(rows.summary());
        table.update(rows.parts());
    }
}

package dev.telltale.internal.ui.profile;

import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.ui.spans.flame.ItemDetails;
import dev.telltale.internal.ui.spans.flame.SampleLabels;
import dev.telltale.internal.ui.widget.StateColors;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.shape.Circle;

/** The colour and the share of the main thread states. */
final class StateLegend extends HBox {
    private static final int MAX_STATES = 4;

    private final List<Label> labels = new ArrayList<>();

    StateLegend() {
        setId("profile-states");
        for (int i = 0; i < MAX_STATES; i++) {
            Label label = Widgets.label("", "muted");
            label.setGraphic(StateColors.dot());
            label.setMinWidth(USE_PREF_SIZE);
            labels.add(label);
        }
        getChildren().addAll(labels);
        getChildren().addAll(Widgets.spacer(), Widgets.label("Libraries are grey", "muted"));
    }

    void show(Map<Activity, Long> states) {
        List<Activity> ranked = SampleLabels.ranked(states);
        long whole = states.values().stream().mapToLong(Long::longValue).sum();
        for (int i = 0; i < MAX_STATES; i++) {
            Label label = labels.get(i);
            Widgets.showIf(label, i < ranked.size());
            if (i < ranked.size()) {
                Activity state = ranked.get(i);
                label.setText(state.phrase() + " "
                        + ItemDetails.percent((double) states.getOrDefault(state, 0L), (double) whole));
                StateColors.paint((Circle) label.getGraphic(), state);
            }
        }
    }
}

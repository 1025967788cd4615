package dev.telltale.internal.ui.widget;

import javafx.scene.control.Toggle;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.ToggleGroup;
import javafx.scene.layout.HBox;

/** A row of joined buttons, of which exactly one is chosen. */
public final class SegmentedButtons extends HBox {
    private final ToggleGroup group = new ToggleGroup();
    private Runnable onChange = () -> {};

    public SegmentedButtons(String... choices) {
        getStyleClass().add("segments");
        for (String choice : choices) {
            ToggleButton button = new ToggleButton(choice);
            button.setMinWidth(USE_PREF_SIZE);
            button.setUserData(choice);
            button.setToggleGroup(group);
            getChildren().add(button);
        }
        choose(choices[0]);
        group.selectedToggleProperty().addListener((toggle, before, after) -> {
            if (after == null) {
                group.selectToggle(before);
            } else {
                onChange.run();
            }
        });
    }

    public String chosen() {
        return (String) group.getSelectedToggle().getUserData();
    }

    public void choose(String choice) {
        for (Toggle toggle : group.getToggles()) {
            if (choice.equals(toggle.getUserData())) {
                group.selectToggle(toggle);
            }
        }
    }

    public void onChange(Runnable action) {
        onChange = action;
    }
}

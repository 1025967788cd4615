package dev.telltale.internal.ui.spans;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.ToggleGroup;
import javafx.scene.layout.HBox;

/** A row of buttons of which exactly one is down. */
final class Segments<E extends Enum<E>> extends HBox {
    private final Map<E, ToggleButton> buttons = new LinkedHashMap<>();
    private E value;

    /** @param changed called when the user changes it, and not for {@link #set} */
    Segments(E initial, Function<E, String> label, Runnable changed) {
        value = initial;
        getStyleClass().add("segments");
        setMinWidth(USE_PREF_SIZE);
        ToggleGroup group = new ToggleGroup();
        for (E each : initial.getDeclaringClass().getEnumConstants()) {
            ToggleButton button = new ToggleButton(label.apply(each));
            button.setId("spans-show-" + each.name().toLowerCase(Locale.ROOT).replace('_', '-'));
            button.setToggleGroup(group);
            button.setSelected(each == initial);
            button.selectedProperty().addListener((selected, was, is) -> {
                if (is && each != value) {
                    value = each;
                    changed.run();
                }
            });
            button.setOnAction(click -> button.setSelected(true));
            buttons.put(each, button);
        }
        getChildren().addAll(buttons.values());
    }

    E get() {
        return value;
    }

    void set(E next) {
        value = next;
        button(next).setSelected(true);
    }

    ToggleButton button(E each) {
        return Objects.requireNonNull(buttons.get(each));
    }
}

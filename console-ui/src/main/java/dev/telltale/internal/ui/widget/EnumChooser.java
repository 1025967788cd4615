package dev.telltale.internal.ui.widget;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import javafx.scene.control.ToggleButton;

/** Segments that choose one of an enum's constants. */
public final class EnumChooser<E extends Enum<E>> {
    public final SegmentedButtons node;
    private E value;

    /**
     * @param idPrefix begins the id of each button
     * @param changed called when the user changes it, and not for {@link #set}
     */
    public EnumChooser(String idPrefix, E initial, Function<E, String> label, Runnable changed) {
        List<E> all = List.of(initial.getDeclaringClass().getEnumConstants());
        node = new SegmentedButtons(all.stream().map(label).toArray(String[]::new));
        value = initial;
        set(initial);
        for (E each : all) {
            button(each).setId(idPrefix + each.name().toLowerCase(Locale.ROOT).replace('_', '-'));
        }
        node.onChange(() -> {
            E chosen = all.stream()
                    .filter(each -> label.apply(each).equals(node.chosen()))
                    .findFirst()
                    .orElseThrow();
            if (chosen != value) {
                value = chosen;
                changed.run();
            }
        });
    }

    public E get() {
        return value;
    }

    public void set(E next) {
        value = next;
        button(next).setSelected(true);
    }

    public ToggleButton button(E each) {
        return (ToggleButton) node.getChildren().get(each.ordinal());
    }
}

package dev.telltale.internal.ui.spans;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.protocol.filter.FilterException;
import dev.telltale.internal.ui.spans.flame.FlameSearch;
import dev.telltale.internal.ui.widget.Widgets;
import javafx.animation.PauseTransition;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A text field for words or a filter. If the text is an invalid filter, it shows the error and keeps the last valid
 * search.
 */
public final class SearchField {
    private final TextField field;
    private final Label error = Widgets.paragraph("", "filter-error");
    private final Runnable changed;
    /** Delays the search until typing stops, because a half-typed filter is invalid or matches nothing. */
    private final PauseTransition pause = new PauseTransition(Duration.millis(300));

    private String applied = "";
    private @Nullable FlameSearch search;

    public SearchField(String id, String prompt, Runnable changed) {
        this.changed = changed;
        field = Widgets.field(id, prompt);
        error.setId(id + "-error");
        error.setMaxWidth(Double.MAX_VALUE);
        explain("");
        pause.setOnFinished(event -> apply());
        field.textProperty().addListener((text, before, typed) -> {
            pause.playFromStart();
            if (typed.isBlank()) {
                apply();
            }
        });
        field.setOnAction(enter -> apply());
    }

    /** Applies text that has been typed but not yet applied. Returns whether there was any. */
    boolean apply() {
        pause.stop();
        String typed = field.getText();
        if (typed.equals(applied)) {
            return false;
        }
        applied = typed;
        try {
            search = typed.isBlank() ? null : FlameSearch.parse(typed);
            explain("");
            changed.run();
        } catch (FilterException wrong) {
            explain("At character " + (wrong.position() + 1) + ": " + wrong.getMessage());
        }
        return true;
    }

    public TextField field() {
        return field;
    }

    /** Says what is wrong with a filter. It takes no space while nothing is. */
    public Label error() {
        return error;
    }

    public @Nullable FlameSearch search() {
        return search;
    }

    private void explain(String problem) {
        error.setText(problem);
        Widgets.showIf(error, !problem.isEmpty());
        field.setAccessibleHelp(problem);
        field.pseudoClassStateChanged(Styles.STATE_DANGER, !problem.isEmpty());
    }
}

package dev.telltale.internal.ui.spans;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.protocol.filter.FilterException;
import dev.telltale.internal.ui.spans.flame.Search;
import dev.telltale.internal.ui.widget.Widgets;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import org.jspecify.annotations.Nullable;

/** A box for words or a filter. While its text is no filter, it says why, and the last good one stays in force. */
final class SearchField {
    final TextField field;
    final Label error = Widgets.paragraph("", "filter-error");
    private @Nullable Search search;

    SearchField(String id, String prompt, Runnable changed) {
        field = Widgets.field(id, prompt);
        error.setId(id + "-error");
        error.setMaxWidth(Double.MAX_VALUE);
        explain("");
        field.textProperty().addListener((text, before, typed) -> {
            try {
                search = typed.isBlank() ? null : Search.parse(typed);
                explain("");
                changed.run();
            } catch (FilterException wrong) {
                explain("At character " + (wrong.position() + 1) + ": " + wrong.getMessage());
            }
        });
    }

    @Nullable
    Search search() {
        return search;
    }

    private void explain(String problem) {
        error.setText(problem);
        Widgets.showIf(error, !problem.isEmpty());
        field.setAccessibleHelp(problem);
        field.pseudoClassStateChanged(Styles.STATE_DANGER, !problem.isEmpty());
    }
}

package dev.telltale.internal.ui.spans;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.ui.ViewTest;
import dev.telltale.internal.ui.spans.graph.FlameGraph;
import dev.telltale.internal.ui.spans.list.TraceRow;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import java.util.List;
import javafx.scene.control.ListView;

/** The view, on a stream that the test writes. */
abstract class SpansTest extends ViewTest<SpansView> {
    protected final Script script = new Script(workspace.model());

    @Override
    public void init() {}

    @Override
    protected SpansView create(ViewContext shell) {
        return new SpansView(shell);
    }

    /** Moves the program's clock, which finishes the traces before it, and asks for a snapshot. */
    protected void arrive(long millis) {
        script.tick(millis);
        interact(shell::refresh);
    }

    protected void goTo(NavigationTarget place) {
        interact(() -> {
            view.reveal(place);
            shell.refresh();
        });
    }

    protected FlameGraph graph() {
        return lookup("#spans-graph").query();
    }

    protected ListView<TraceRow> list() {
        return lookup("#spans-list").query();
    }

    protected List<String> listed() {
        return list().getItems().stream().map(row -> row.trace().root().name()).toList();
    }

    protected void detailsShow(String... expected) {
        eventually(() -> assertThat(texts("#spans-detail")).contains(expected));
    }

    protected void listShows(String... roots) {
        eventually(() -> assertThat(listed()).containsExactly(roots));
    }
}

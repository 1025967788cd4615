package dev.telltale.internal.ui.findings;

import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.EmptyState;
import java.util.List;
import java.util.function.Function;
import javafx.scene.Node;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** Every finding, with its evidence and what to do about it. */
public final class FindingsPage implements DashboardView<List<Finding>> {
    private final ViewContext context;
    private final FindingCardList cards;
    private final EmptyState empty = new EmptyState(
            Feather.CHECK_CIRCLE,
            "Nothing stands out",
            "N+1 queries, slow tails, frequent errors, spans left open and failed handlers will appear here."
                    + " Use the program, so that there is more to judge.");
    private final StackPane root;

    public FindingsPage(ViewContext context) {
        this.context = context;
        VBox list = new VBox();
        list.setId("findings");
        cards = new FindingCardList(context, list, false);
        ScrollPane scroll = new ScrollPane(new StackPane(list));
        scroll.setFitToWidth(true);
        root = new StackPane(scroll, empty);
        empty.setVisible(false);
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, List<Finding>> query() {
        List<Finding> examined = context.programStatus().get().findings();
        return readings -> examined;
    }

    @Override
    public void show(List<Finding> findings) {
        cards.show(findings);
        empty.setVisible(findings.isEmpty());
    }
}

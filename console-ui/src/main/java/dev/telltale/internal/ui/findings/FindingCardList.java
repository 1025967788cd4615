package dev.telltale.internal.ui.findings;

import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingNames;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.FrameScheduler;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javafx.scene.Node;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Priority;

/** Keeps a pane's cards in step with a list of findings. A card that stays keeps its focus. */
final class FindingCardList {
    private static final int NEW_PER_FRAME = 3;

    private final ViewContext context;
    private final Pane pane;
    private final FindingCard.Form form;
    private Map<String, FindingCard> cards = Map.of();
    private List<Finding> latest = List.of();
    private boolean waiting;

    FindingCardList(ViewContext context, Pane pane, FindingCard.Form form) {
        this.context = context;
        this.pane = pane;
        this.form = form;
    }

    void show(List<Finding> findings) {
        latest = findings;
        FindingNames names = new FindingNames(findings);
        int made = 0;
        Map<String, FindingCard> next = new LinkedHashMap<>();
        for (Finding finding : findings) {
            String key = finding.key();
            FindingCard card = cards.get(key);
            if (card == null && ++made > NEW_PER_FRAME) {
                showRestLater();
                continue;
            } else if (card == null) {
                card = new FindingCard(context, finding, names, form);
                HBox.setHgrow(card, Priority.ALWAYS);
            }
            card.show(finding, names);
            next.put(key, card);
        }
        cards = next;
        // Replacing the children removes each from the scene, unless only their order changes.
        List<Node> children = pane.getChildren();
        children.retainAll(next.values());
        next.values().stream().filter(card -> card.getParent() == null).forEach(children::add);
        if (!List.copyOf(next.values()).equals(children)) {
            pane.getChildren().setAll(next.values());
        }
    }

    private void showRestLater() {
        if (!waiting) {
            waiting = true;
            FrameScheduler.next(() -> {
                waiting = false;
                show(latest);
            });
        }
    }
}

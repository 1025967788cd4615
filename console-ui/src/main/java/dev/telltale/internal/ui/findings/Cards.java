package dev.telltale.internal.ui.findings;

import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.ui.view.Shell;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Priority;

/** Keeps a pane's cards in step with a list of findings. A card that stays keeps its focus. */
final class Cards {
    private final Shell shell;
    private final Pane pane;
    private final boolean brief;
    private Map<String, FindingCard> cards = Map.of();

    Cards(Shell shell, Pane pane, boolean brief) {
        this.shell = shell;
        this.pane = pane;
        this.brief = brief;
    }

    void show(List<Finding> findings) {
        Map<String, FindingCard> next = new LinkedHashMap<>();
        for (Finding finding : findings) {
            String key = finding.rule() + " " + finding.subject();
            FindingCard card = cards.get(key);
            if (card == null) {
                card = new FindingCard(shell, finding, brief);
                HBox.setHgrow(card, Priority.ALWAYS);
            }
            card.show(finding);
            next.put(key, card);
        }
        cards = next;
        if (!List.copyOf(next.values()).equals(pane.getChildren())) {
            pane.getChildren().setAll(next.values());
        }
    }
}

package dev.telltale.internal.ui.findings;

import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import javafx.scene.layout.HBox;

/** A row with the worst finding of each of the first few rules. It takes no space if there are no findings. */
public final class FindingStrip extends HBox {
    private static final int MAX_CARDS = 4;

    public FindingStrip(ViewContext context) {
        setId("finding-strip");
        FindingCardList cards = new FindingCardList(context, this, FindingCard.Form.BRIEF);
        show(cards, context.programStatus().get().findings());
        context.programStatus().addListener((vitals, before, after) -> show(cards, after.findings()));
    }

    private void show(FindingCardList cards, List<Finding> findings) {
        Set<FindingRule> seen = EnumSet.noneOf(FindingRule.class);
        cards.show(findings.stream()
                .filter(finding -> seen.add(finding.rule()))
                .limit(MAX_CARDS)
                .toList());
        Widgets.showIf(this, !findings.isEmpty());
    }
}

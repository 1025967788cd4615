package dev.telltale.internal.ui.findings;

import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** The first few findings about one route, job or group of threads, one under the other. */
public final class WorkloadFindings extends VBox {
    private static final int MAX_CARDS = 2;

    private final ViewContext context;
    private final FindingCardList cards;

    public WorkloadFindings(ViewContext context) {
        this.context = context;
        setId("workload-findings");
        cards = new FindingCardList(context, this, FindingCard.Form.BRIEF);
    }

    /** @param workload null for none */
    public void show(@Nullable Workload workload) {
        List<Finding> own = context.programStatus().get().findings().stream()
                .filter(finding -> workload != null && workload.equals(finding.workload()))
                .limit(MAX_CARDS)
                .toList();
        cards.show(own);
        Widgets.showIf(this, !own.isEmpty());
    }
}

package dev.telltale.internal.ui.findings;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.findings.Diagnosis;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.Examination;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.ProgramStatus;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.function.Function;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** Every finding, with its evidence and what to do about it. Muted findings are at the end, on request. */
public final class FindingsPage implements DashboardView<ProgramStatus> {
    private final ViewContext context;
    private final FindingCardList cards;
    private final FindingCardList mutedCards;
    private final EmptyState healthy = new EmptyState(Feather.CHECK_CIRCLE, "Nothing stands out", "");
    private final EmptyState undecided = new EmptyState(Feather.HELP_CIRCLE, "", "");
    private final ToggleButton showMuted = new ToggleButton();
    private final Label warnings = Widgets.paragraph("", Styles.WARNING);
    private final StackPane root;

    public FindingsPage(ViewContext context) {
        this.context = context;
        VBox list = new VBox();
        list.setId("findings");
        VBox mutedList = new VBox();
        mutedList.setId("muted-findings");
        cards = new FindingCardList(context, list, FindingCard.Form.WHOLE);
        mutedCards = new FindingCardList(context, mutedList, FindingCard.Form.MUTED);
        showMuted.setId("show-muted");
        showMuted.setOnAction(event -> context.refresh());
        VBox column = new VBox(list, healthy, undecided, warnings, showMuted, mutedList);
        column.setId("findings-column");
        List.of(healthy, undecided, warnings, showMuted).forEach(node -> Widgets.showIf(node, false));
        ScrollPane scroll = new ScrollPane(new StackPane(column));
        scroll.setFitToWidth(true);
        root = new StackPane(scroll);
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, ProgramStatus> query() {
        ProgramStatus status = context.programStatus().get();
        return reader -> status;
    }

    /** The status holds its findings during a pause, and muting must still show. */
    @Override
    public boolean pauses() {
        return false;
    }

    @Override
    public void show(ProgramStatus status) {
        Examination examination = status.examination();
        cards.show(examination.findings());
        mutedCards.show(showMuted.isSelected() ? examination.muted() : List.of());
        showMuted.setText((showMuted.isSelected() ? "Hide " : "Show ")
                + DisplayFormats.count(examination.muted().size(), "muted finding"));
        Widgets.showIf(showMuted, !examination.muted().isEmpty());
        warnings.setText(Text.escape(String.join(" ", examination.muteWarnings())));
        Widgets.showIf(warnings, !examination.muteWarnings().isEmpty());
        boolean enough = examination.evidence() == Diagnosis.Evidence.ENOUGH;
        Widgets.showIf(healthy, examination.findings().isEmpty() && enough);
        Widgets.showIf(undecided, examination.findings().isEmpty() && !enough);
        explainEmpty(status);
    }

    private void explainEmpty(ProgramStatus status) {
        healthy.say(
                status.examination().muted().isEmpty() ? "Nothing stands out" : "Nothing else stands out",
                status.samplingObstacle().isEmpty()
                        ? "No rule found a problem in what the program has done so far. Profile shows where its time goes."
                        : "Only spans and events were judged, because there are no stack samples. "
                                + Text.escape(status.samplingObstacle()));
        String next = status.anyRunning()
                ? "Use the program, or put it under load, and findings will appear here."
                : "Watch or record it for longer, while it is in use.";
        if (status.examination().evidence() == Diagnosis.Evidence.IDLE) {
            undecided.say("Too little to judge: the program has been idle", next);
        } else {
            undecided.say("Too little to judge", next);
        }
    }
}

package dev.telltale.internal.ui.spans.table;

import dev.telltale.internal.client.analysis.CallTable;
import dev.telltale.internal.client.analysis.CallTable.Line;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.ui.view.SavedLayout;
import dev.telltale.internal.ui.widget.RememberedSplit;
import java.util.List;
import java.util.function.Consumer;
import javafx.scene.Node;
import javafx.scene.control.SplitPane;

/** Every name's times, over the callers and the callees of the one that is selected. */
public final class ProfilePane {
    private final LineTable names = new LineTable("spans-table", "Span", "No span matches.", true);
    private final LineTable callers = new LineTable("spans-callers", "Called from", "Select a span above.", false);
    private final LineTable callees = new LineTable("spans-callees", "Calls to", "It has no child spans.", false);
    private final SplitPane root;
    private CallTable profile = new CallTable(new MergedTree().snapshot());

    /** @param onOpen told of a name whose traces the user asks for */
    public ProfilePane(SavedLayout layout, Consumer<String> onOpen) {
        SplitPane relatives =
                new SplitPane(RememberedSplit.side(callers.table.node()), RememberedSplit.side(callees.table.node()));
        root = RememberedSplit.above(layout, "spans.table", 0.62, names.table.node(), relatives);
        names.table.onSelect(this::showRelatives);
        names.table.onOpen(row -> onOpen.accept(row.name()));
        callers.table.onOpen(row -> names.table.select(row.name()));
        callees.table.onOpen(row -> names.table.select(row.name()));
    }

    public Node node() {
        return root;
    }

    /** @param found the profile's lines that the search lets through */
    public void show(CallTable next, List<Line> found) {
        profile = next;
        names.show(found, next.wholeNanos());
        names.table.selectFirstIfNone();
        showRelatives();
    }

    private void showRelatives() {
        LineTable.Row row = names.table.selected();
        long whole = row == null ? 0 : row.line().totalNanos();
        callers.show(row == null ? List.of() : profile.callers(row.name()), whole);
        callees.show(row == null ? List.of() : profile.callees(row.name()), whole);
    }
}

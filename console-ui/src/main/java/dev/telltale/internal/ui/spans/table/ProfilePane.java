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

/** The times of each span name. Below them are the callers and callees of the selected name. */
public final class ProfilePane {
    private final LineTable names = new LineTable("spans-table", "Span", "No span matches.", true);
    private final LineTable callers = new LineTable("spans-callers", "Called from", "Select a span above.", false);
    private final LineTable callees = new LineTable("spans-callees", "Calls to", "It has no child spans.", false);
    private final SplitPane root;
    private CallTable profile = new CallTable(new MergedTree().snapshot());

    /** @param onOpen called with a name whose traces the user wants to see */
    public ProfilePane(SavedLayout layout, Consumer<String> onOpen) {
        SplitPane callersAndCallees =
                new SplitPane(RememberedSplit.side(callers.table.node()), RememberedSplit.side(callees.table.node()));
        root = RememberedSplit.above(layout, "spans.table", 0.62, names.table.node(), callersAndCallees);
        names.table.onSelect(this::showCallersAndCallees);
        names.table.onOpen(row -> onOpen.accept(row.name()));
        callers.table.onOpen(row -> names.table.select(row.name()));
        callees.table.onOpen(row -> names.table.select(row.name()));
    }

    public Node node() {
        return root;
    }

    /** @param found the lines that match the search */
    public void show(CallTable next, List<Line> found) {
        profile = next;
        names.show(found, next.wholeNanos());
        names.table.selectFirstIfNone();
        showCallersAndCallees();
    }

    private void showCallersAndCallees() {
        LineTable.Row row = names.table.selected();
        long whole = row == null ? 0 : row.line().totalNanos();
        callers.show(row == null ? List.of() : profile.callers(row.name()), whole);
        callees.show(row == null ? List.of() : profile.callees(row.name()), whole);
    }
}

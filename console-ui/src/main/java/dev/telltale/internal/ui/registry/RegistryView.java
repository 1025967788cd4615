package dev.telltale.internal.ui.registry;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.model.PrefixInfo;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DetailContent;
import dev.telltale.internal.ui.widget.DetailPane;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.NameSearch;
import dev.telltale.internal.ui.widget.RememberedSplit;
import dev.telltale.internal.ui.widget.SegmentedButtons;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** A searchable tree of names, beside all that is known of the selected one. */
public final class RegistryView implements DashboardView<RegistryView.Snapshot> {
    private static final String SPANNABLE = "Spannable";
    private static final String NEVER_SEEN = "Never seen";
    private static final String UNDECLARED = "Undeclared";

    private final TextField search = Widgets.field("registry-search", "Search names and descriptions");
    private final SegmentedButtons which = new SegmentedButtons("All", SPANNABLE, NEVER_SEEN, UNDECLARED);
    private final Label summary = Widgets.label("", Styles.TEXT_MUTED);
    private final EmptyState empty = new EmptyState(Feather.BOOK_OPEN, "", "");
    private final NameTree tree;
    private final DetailPane details;
    private final BorderPane root = new BorderPane();
    private final ViewContext context;
    private @Nullable String pendingSelection;

    /** The tree, and the details of the selected entry. */
    public static final class Snapshot {
        private List<NameNode> entries = List.of();
        private @Nullable DetailContent sheet;
        private int names;
        private int prefixes;

        private Snapshot() {}
    }

    public RegistryView(ViewContext context) {
        this.context = context;
        tree = new NameTree(context::refresh);
        details = new DetailPane(
                context,
                new EmptyState(Feather.INFO, "No name selected", "Select one to see its fields and an example."));
        search.setPrefWidth(280);
        search.textProperty().addListener((text, before, after) -> context.refresh());
        which.onChange(context::refresh);
        empty.setVisible(false);
        root.setTop(Widgets.bar(search, which, Widgets.spacer(), summary));
        root.setCenter(RememberedSplit.beside(
                context.layout(), "registry.split", 0.62, new StackPane(tree.node(), empty), details));
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, Snapshot> query() {
        Predicate<String> matches = NameSearch.of(search.getText());
        String chosen = which.chosen();
        NameNode selected = tree.selected();
        return reader -> {
            List<NameInfo> names = reader.names();
            List<PrefixInfo> prefixes = reader.prefixes();
            Set<String> ofSpans = prefixes.stream()
                    .flatMap(prefix -> prefix.events().stream())
                    .collect(Collectors.toSet());
            Predicate<NameInfo> kind = switch (chosen) {
                case SPANNABLE -> name -> ofSpans.contains(name.name());
                case NEVER_SEEN -> name -> name.declared() && name.count() == 0;
                case UNDECLARED -> name -> !name.declared();
                default -> name -> true;
            };
            Snapshot snapshot = new Snapshot();
            snapshot.entries = NameNode.tree(
                    names, prefixes, kind.and(name -> matches.test(name.name()) || matches.test(name.description())));
            snapshot.sheet = selected == null ? null : NameSheets.of(selected, reader);
            snapshot.names = names.size();
            snapshot.prefixes = prefixes.size();
            return snapshot;
        };
    }

    @Override
    public void show(Snapshot snapshot) {
        tree.update(snapshot.entries);
        details.show(tree.selected() == null ? null : snapshot.sheet);
        if (pendingSelection != null) {
            tree.select(pendingSelection);
            pendingSelection = null;
        }
        tree.selectFirstIfNone();
        summary.setText(DisplayFormats.count(snapshot.names, "event") + ", " + DisplayFormats.count(snapshot.prefixes)
                + " spannable " + (snapshot.prefixes == 1 ? "prefix" : "prefixes"));
        empty.setVisible(snapshot.entries.isEmpty());
        if (snapshot.names == 0) {
            empty.say(
                    "No names yet",
                    "Declare one with Telltale.event(\"shop.cache.hit\"), or trace a method in the Methods view.");
        } else {
            empty.say("No name matches", "Shorten the search, or choose All.");
        }
    }

    @Override
    public void reveal(NavigationTarget place) {
        if (place instanceof NavigationTarget.Name name) {
            search.clear();
            which.choose("All");
            pendingSelection = name.name();
            context.refresh();
        }
    }

    @Override
    public void find() {
        search.requestFocus();
    }
}

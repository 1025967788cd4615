package dev.telltale.internal.ui.spans;

import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.ui.spans.flame.BoxSet;
import dev.telltale.internal.ui.spans.flame.Flame;
import dev.telltale.internal.ui.spans.flame.HeaviestFirst;
import dev.telltale.internal.ui.spans.flame.Overview;
import dev.telltale.internal.ui.spans.flame.Profile;
import dev.telltale.internal.ui.spans.flame.Search;
import dev.telltale.internal.ui.spans.flame.TimeOrder;
import dev.telltale.internal.ui.spans.list.Lister;
import dev.telltale.internal.ui.spans.list.Listing;
import dev.telltale.internal.ui.spans.list.TraceRow;
import dev.telltale.internal.ui.view.Baseline;
import dev.telltale.internal.ui.view.Readings;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes snapshots, off the UI thread. It does again only the work whose inputs have changed. */
final class Loader {

    private final Lister lister = new Lister();
    private final Memo<TraceRow> unlisted = new Memo<>();
    private final Memo<MergedTree.Node> trees = new Memo<>();
    private final Memo<Flame> flames = new Memo<>();
    private final Memo<Overview> overviews = new Memo<>();
    private final Memo<BoxSet> matches = new Memo<>();
    private final Memo<Integer> selections = new Memo<>();
    private final Memo<Profile> profiles = new Memo<>();

    private MergedTree.@Nullable Node everything;

    synchronized Snapshot load(Readings readings, Request request) {
        List<Trace> traces = readings.traces();
        Listing listing = lister.list(traces, request.order(), request.criteria());
        TraceRow open = open(request, listing, traces);
        return new Snapshot(request, listing, open, content(readings, request, listing, open));
    }

    private @Nullable TraceRow open(Request request, Listing listing, List<Trace> traces) {
        Trace asked = request.open();
        if (asked == null) {
            return listing.rows().isEmpty() ? null : listing.rows().get(0);
        }
        Trace latest = traces.stream()
                .filter(trace ->
                        asked.running() && trace.root().id() == asked.root().id())
                .findFirst()
                .orElse(asked);
        return listing.rows().stream()
                .filter(row -> row.trace() == latest)
                .findFirst()
                .orElseGet(() -> unlisted.get(() -> TraceRow.of(latest, null), latest));
    }

    private Snapshot.Content content(Readings readings, Request request, Listing listing, @Nullable TraceRow open) {
        Mode mode = request.mode();
        if (mode == Mode.TIME_ORDER) {
            return open == null
                    ? new Snapshot.Nothing()
                    : graph(
                            request,
                            open.id(),
                            open.notableKey(request.order()),
                            () -> TimeOrder.of(open.trace()),
                            open.trace());
        }
        if (mode == Mode.COMPARE) {
            Baseline baseline = request.baseline();
            if (baseline == null) {
                return new Snapshot.Nothing();
            }
            MergedTree.Node now = everything(readings);
            Supplier<Flame> layout =
                    () -> HeaviestFirst.compare(baseline.model().merged(), now);
            return graph(request, baseline, null, layout, List.of(baseline, now));
        }
        List<Trace> traces = request.scope() == Scope.LISTED
                ? listing.rows().stream().map(TraceRow::trace).toList()
                : open == null ? List.of() : List.of(open.trace());
        MergedTree.Node tree =
                request.scope() == Scope.ALL ? everything(readings) : trees.get(() -> merge(traces), traces);
        if (mode == Mode.MERGED) {
            Object subject = request.scope() == Scope.ONE && open != null ? List.of(open.id()) : request.scope();
            return graph(request, subject, null, () -> HeaviestFirst.of(tree), tree);
        }
        Profile profile = profiles.get(() -> new Profile(tree), tree);
        Search search = request.search();
        List<Profile.Line> found = profile.lines().stream()
                .filter(line -> search == null || search.test(line.name(), line))
                .sorted(Comparator.comparingLong(Profile.Line::selfNanos).reversed())
                .toList();
        return tree.count() == 0 ? new Snapshot.Nothing() : new Snapshot.Table(profile, found);
    }

    private Snapshot.Content graph(
            Request request, Object subject, @Nullable Long notableKey, Supplier<Flame> layout, Object source) {
        Flame flame = flames.get(layout, source);
        if (flame.size() == 0) {
            return new Snapshot.Nothing();
        }
        Search search = request.search();
        Long key = request.selectedKey() != null ? request.selectedKey() : notableKey;
        return new Snapshot.Graph(
                subject,
                flame,
                overviews.get(() -> new Overview(flame), flame),
                search == null ? null : matches.get(() -> search.in(flame), flame, search),
                selections.get(() -> key == null ? 0 : Math.max(0, flame.find(key)), flame, key));
    }

    /** The same object for as long as no trace has been added, so that nothing is laid out again. */
    private MergedTree.Node everything(Readings readings) {
        MergedTree.Node now = readings.merged();
        everything = everything != null && everything.count() == now.count() ? everything : now;
        return everything;
    }

    private static MergedTree.Node merge(List<Trace> traces) {
        MergedTree tree = new MergedTree();
        traces.forEach(tree::add);
        return tree.snapshot();
    }
}

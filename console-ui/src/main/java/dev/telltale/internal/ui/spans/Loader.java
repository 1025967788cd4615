package dev.telltale.internal.ui.spans;

import dev.telltale.internal.client.model.Model;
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
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes snapshots, off the UI thread. It does again only the work whose inputs have changed. */
final class Loader {
    private static final int MAX_RUNNING = 200;

    private final Lister lister = new Lister();
    private final Memo<TraceRow> unlisted = new Memo<>();
    private final Memo<MergedTree.Node> trees = new Memo<>();
    private final Memo<Flame> flames = new Memo<>();
    private final Memo<Overview> overviews = new Memo<>();
    private final Memo<BoxSet> matches = new Memo<>();
    private final Memo<Integer> selections = new Memo<>();
    private final Memo<Profile> profiles = new Memo<>();
    private @Nullable List<Trace> captured;
    private MergedTree.@Nullable Node everything;
    private boolean everythingIsCurrent;

    synchronized Snapshot load(Model model, Request request) {
        if (captured == null || !request.paused()) {
            captured = capture(model);
            everythingIsCurrent = false;
        }
        Listing listing = lister.list(captured, request.order(), request.criteria());
        TraceRow open = open(request, listing, captured);
        return new Snapshot(request, listing, open, content(model, request, listing, open));
    }

    /** A trace that ends between the two questions can be in both answers. */
    private static List<Trace> capture(Model model) {
        List<Trace> running = model.runningTraces(MAX_RUNNING);
        List<Trace> traces = new ArrayList<>(model.traces());
        Set<Long> finished = new HashSet<>();
        traces.forEach(trace -> finished.add(trace.root().id()));
        running.stream().filter(trace -> !finished.contains(trace.root().id())).forEach(traces::add);
        return traces;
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

    private Snapshot.Content content(Model model, Request request, Listing listing, @Nullable TraceRow open) {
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
            MergedTree.Node now = everything(model);
            Supplier<Flame> layout =
                    () -> HeaviestFirst.compare(baseline.model().merged(), now);
            return graph(request, baseline, null, layout, List.of(baseline, now));
        }
        List<Trace> traces = request.scope() == Scope.LISTED
                ? listing.rows().stream().map(TraceRow::trace).toList()
                : open == null ? List.of() : List.of(open.trace());
        MergedTree.Node tree =
                request.scope() == Scope.ALL ? everything(model) : trees.get(() -> merge(traces), traces);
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
    private MergedTree.Node everything(Model model) {
        if (everything == null || !everythingIsCurrent) {
            MergedTree.Node now = model.merged();
            everything = everything != null && everything.count() == now.count() ? everything : now;
            everythingIsCurrent = true;
        }
        return everything;
    }

    private static MergedTree.Node merge(List<Trace> traces) {
        MergedTree tree = new MergedTree();
        traces.forEach(tree::add);
        return tree.snapshot();
    }
}

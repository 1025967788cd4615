package dev.telltale.internal.ui.spans;

import dev.telltale.internal.client.analysis.CallTable;
import dev.telltale.internal.client.analysis.SpanLabels;
import dev.telltale.internal.client.profile.PathSamples;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.ui.spans.flame.BoxSet;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.flame.FlameOverview;
import dev.telltale.internal.ui.spans.flame.FlameSearch;
import dev.telltale.internal.ui.spans.flame.HeaviestFirst;
import dev.telltale.internal.ui.spans.flame.TimeOrder;
import dev.telltale.internal.ui.spans.list.TraceListBuilder;
import dev.telltale.internal.ui.spans.list.TraceListState;
import dev.telltale.internal.ui.spans.list.TraceRow;
import dev.telltale.internal.ui.spans.page.PageContent;
import dev.telltale.internal.ui.view.Baseline;
import dev.telltale.internal.ui.view.ModelReader;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes snapshots, off the UI thread. It repeats only the work whose inputs have changed. */
final class SpansLoader {

    private static final int TRACES_FOR_LINES = 200;
    private static final int SPANS_FOR_LINES = 1_000;

    private final TraceListBuilder listBuilder = new TraceListBuilder();
    private final CachedResult<TraceRow> unlisted = new CachedResult<>();
    private final CachedResult<MergedTree.Node> trees = new CachedResult<>();
    private final CachedResult<FlameLayout> flames = new CachedResult<>();
    private final CachedResult<FlameOverview> overviews = new CachedResult<>();
    private final CachedResult<BoxSet> matches = new CachedResult<>();
    private final CachedResult<Integer> selections = new CachedResult<>();
    private final CachedResult<PageContent> pages = new CachedResult<>();
    private final CachedResult<CallTable> profiles = new CachedResult<>();

    private final CachedResult<MergedTree.Node> everything = new CachedResult<>();

    synchronized SpansSnapshot load(ModelReader reader, SpansQuery request) {
        List<Trace> traces = reader.traces();
        TraceListState listing = listBuilder.list(traces, request.order(), request.criteria());
        TraceRow open = open(request, listing, traces);
        PageContent page = open == null || request.mode() != SpansMode.TIME_ORDER
                ? null
                : pages.get(() -> new PageContent(open.trace()), open.trace());
        return new SpansSnapshot(request, listing, open, content(reader, request, listing, open), page);
    }

    private @Nullable TraceRow open(SpansQuery request, TraceListState listing, List<Trace> traces) {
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
                .orElseGet(() -> unlisted.get(() -> TraceRow.of(latest), latest));
    }

    private SpansSnapshot.Content content(
            ModelReader reader, SpansQuery request, TraceListState listing, @Nullable TraceRow open) {
        SpansMode mode = request.mode();
        if (mode == SpansMode.TIME_ORDER) {
            return open == null
                    ? new SpansSnapshot.Nothing()
                    : graph(
                            request,
                            open.id(),
                            open.notableKey(request.order()),
                            () -> TimeOrder.of(open.trace(), request.openSamples()),
                            open.trace());
        }
        if (mode == SpansMode.COMPARE) {
            Baseline baseline = request.baseline();
            if (baseline == null) {
                return new SpansSnapshot.Nothing();
            }
            MergedTree.Node now = everything(reader, false);
            Supplier<FlameLayout> layout =
                    () -> HeaviestFirst.compare(baseline.model().merged(), now);
            return graph(request, baseline, null, layout, List.of(baseline, now));
        }
        List<Trace> traces = request.scope() == MergeScope.LISTED
                ? listing.rows().stream().map(TraceRow::trace).toList()
                : open == null ? List.of() : List.of(open.trace());
        boolean bySubject = mode == SpansMode.MERGED;
        MergedTree.Node tree = request.scope() == MergeScope.ALL
                ? everything(reader, bySubject)
                : trees.get(() -> merge(traces, bySubject), traces, bySubject);
        if (mode == SpansMode.MERGED) {
            Object subject = request.scope() == MergeScope.ONE && open != null ? List.of(open.id()) : request.scope();
            return graph(
                    request,
                    subject,
                    null,
                    () -> HeaviestFirst.of(tree, details(reader, request, tree, traces), request.openSamples()),
                    tree);
        }
        CallTable profile = profiles.get(() -> new CallTable(tree), tree);
        FlameSearch search = request.search();
        List<CallTable.Line> found = profile.lines().stream()
                .filter(line -> search == null || search.test(line.name(), line))
                .sorted(Comparator.comparingLong(CallTable.Line::selfNanos).reversed())
                .toList();
        return tree.count() == 0 ? new SpansSnapshot.Nothing() : new SpansSnapshot.Table(profile, found);
    }

    private SpansSnapshot.Content graph(
            SpansQuery request,
            Object subject,
            @Nullable Long notableKey,
            Supplier<FlameLayout> layout,
            Object source) {
        FlameLayout flame = flames.get(layout, source, request.openSamples());
        if (flame.size() == 0) {
            return new SpansSnapshot.Nothing();
        }
        FlameSearch search = request.search();
        Long key = request.selectedKey() != null ? request.selectedKey() : notableKey;
        return new SpansSnapshot.Graph(new GraphContent(
                subject,
                flame,
                overviews.get(() -> new FlameOverview(flame), flame),
                search == null ? null : matches.get(() -> search.in(flame), flame, search),
                selections.get(() -> key == null ? 0 : Math.max(0, flame.find(key)), flame, key)));
    }

    /**
     * The merged tree of all traces. It returns the same object until a trace is added, so that the layout can be
     * reused.
     */
    private MergedTree.Node everything(ModelReader reader, boolean bySubject) {
        MergedTree.Node now = bySubject ? reader.mergedBySubject() : reader.merged();
        return everything.get(() -> now, now.count(), bySubject);
    }

    /** For all traces, the calling lines come from the newest few, because this is done at each update. */
    private static Map<MergedTree.Node, PathSamples.Detail> details(
            ModelReader reader, SpansQuery request, MergedTree.Node tree, List<Trace> traces) {
        if (request.scope() == MergeScope.ALL) {
            List<Trace> newest = reader.traces().stream()
                    .limit(TRACES_FOR_LINES)
                    .filter(trace -> trace.size() <= SPANS_FOR_LINES)
                    .toList();
            return PathSamples.of(tree, reader.profile().entries(), newest);
        }
        PathSamples samples = new PathSamples(true);
        traces.forEach(trace -> samples.add(trace, 0));
        return samples.details(tree);
    }

    private static MergedTree.Node merge(List<Trace> traces, boolean bySubject) {
        MergedTree tree = bySubject ? new MergedTree(SpanLabels.SUBJECTS) : new MergedTree();
        traces.forEach(tree::add);
        return tree.snapshotBySubject();
    }
}

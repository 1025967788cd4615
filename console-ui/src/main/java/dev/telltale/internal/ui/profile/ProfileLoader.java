package dev.telltale.internal.ui.profile;

import dev.telltale.internal.client.profile.FrameTree;
import dev.telltale.internal.client.profile.MethodTime;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.ui.spans.GraphContent;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.flame.FlameOverview;
import dev.telltale.internal.ui.spans.flame.FlameSearch;
import dev.telltale.internal.ui.spans.flame.FrameItem;
import dev.telltale.internal.ui.spans.flame.HeaviestFirst;
import dev.telltale.internal.ui.view.ModelReader;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes snapshots, off the UI thread. */
final class ProfileLoader {
    private static final int MAX_SCOPES = 1_000;
    private static final int MAX_METHODS = 2_000;

    /** Merging reads every stack. While the controls stay as they are, this limits it to a tenth of one processor. */
    private static final int REST_PER_WORK = 10;

    private @Nullable ProfileSnapshot last;
    private long freshUntilNanos;

    /**
     * @param selectedKey null to select the box of {@code wanted}
     * @param wanted a frame of the method to select, or null for the application's hottest
     */
    synchronized ProfileSnapshot load(
            ModelReader reader, ProfileQuery request, @Nullable Long selectedKey, @Nullable CodeLocation wanted) {
        long start = System.nanoTime();
        ProfileSnapshot data = last;
        if (data == null || !data.request.equals(request) || start - freshUntilNanos >= 0) {
            data = merge(reader.profile(), request);
            last = data;
            freshUntilNanos = start + REST_PER_WORK * (System.nanoTime() - start);
        }
        GraphContent graph = data.graph;
        if (graph != null) {
            int box = selectedKey == null ? FlameLayout.NONE : graph.flame().find(selectedKey);
            int selected = box == FlameLayout.NONE ? hottest(graph.flame(), wanted) : box;
            graph = new GraphContent(graph.subject(), graph.flame(), graph.overview(), graph.matches(), selected);
        }
        return new ProfileSnapshot(request, data.scopes, data.breakdown, data.states, data.methods, graph, selectedKey);
    }

    private static ProfileSnapshot merge(Profile profile, ProfileQuery request) {
        List<TimeBreakdown> breakdowns = TimeBreakdown.all(profile);
        List<StackSample> samples = profile.samples(request.scope()::contains, request.onlyRunning());
        BreakdownRows breakdown = breakdowns.stream()
                .filter(each -> !request.onlyRunning()
                        && each.workload().equals(request.scope().workload()))
                .findFirst()
                .map(BreakdownRows::of)
                .orElseGet(() -> BreakdownRows.of(samples));
        Map<Activity, Long> states = new EnumMap<>(Activity.class);
        samples.forEach(sample -> states.merge(sample.activity(), sample.weightNanos(), Long::sum));
        return new ProfileSnapshot(
                request,
                ScopeChoice.list(profile, breakdowns).stream().limit(MAX_SCOPES).toList(),
                breakdown,
                states,
                request.asTable() ? methods(samples, request) : List.of(),
                request.asTable() ? null : graph(samples, request),
                null);
    }

    private static List<MethodRow> methods(List<StackSample> samples, ProfileQuery request) {
        long wholeNanos = samples.stream().mapToLong(StackSample::weightNanos).sum();
        FlameSearch search = request.search();
        return MethodTime.of(samples, request.allFrames()).stream()
                .map(method -> new MethodRow(method, wholeNanos))
                .filter(row -> search == null || search.test(row.name(), row))
                .limit(MAX_METHODS)
                .toList();
    }

    private static @Nullable GraphContent graph(List<StackSample> samples, ProfileQuery request) {
        FlameLayout flame = HeaviestFirst.of(FrameTree.of(samples, request.allFrames(), request.openLibraries()));
        FlameSearch search = request.search();
        return flame.size() == 0
                ? null
                : new GraphContent(
                        List.of(request.scope(), request.onlyRunning(), request.allFrames()),
                        flame,
                        new FlameOverview(flame),
                        search == null ? null : search.in(flame),
                        0);
    }

    /** The box with the most time that is in no deeper frame of the application. A wanted method's boxes come first. */
    private static int hottest(FlameLayout flame, @Nullable CodeLocation wanted) {
        String method = wanted == null ? "" : wanted.qualifiedMethod();
        IntFunction<FrameTree> node = box -> ((FrameItem) flame.item(box)).node();
        return IntStream.range(0, flame.size())
                .boxed()
                .max(Comparator.comparing(
                                (Integer box) -> node.apply(box).name().equals(method))
                        .thenComparing(box -> node.apply(box).isApplication())
                        .thenComparingLong(box -> ownNanos(node.apply(box))))
                .orElse(0);
    }

    private static long ownNanos(FrameTree node) {
        return node.totalNanos()
                - node.children().stream()
                        .filter(FrameTree::isApplication)
                        .mapToLong(FrameTree::totalNanos)
                        .sum();
    }
}

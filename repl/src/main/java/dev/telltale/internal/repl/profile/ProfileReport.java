package dev.telltale.internal.repl.profile;

import dev.telltale.internal.client.profile.FrameTree;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.SampleText;
import dev.telltale.internal.repl.view.TreeJson;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Merged stacks, and after them the lines with the most time. The summary is last, so that it stays on a short screen.
 *
 * @param source where the samples come from, such as "over 5.00s"
 * @param parts the routes, spans or threads to suggest for a closer look
 */
record ProfileReport(
        String title, String source, List<StackSample> samples, boolean running, boolean allFrames, List<String> parts)
        implements ResultView {
    private static final int MAX_SITES = 5;
    private static final double MIN_SITE_SHARE = 0.02;
    private static final int FEW_SAMPLES = 30;
    private static final int SHARE_COLUMNS = 5;

    @Override
    public List<String> json() {
        return FrameTree.of(samples, allFrames).applicationFirst().stream()
                .map(root -> TreeJson.write(root, ProfileReport::object, FrameTree::applicationFirst))
                .toList();
    }

    @Override
    public List<Line> lines(TextLayout layout) {
        FrameTree root = FrameTree.of(samples, allFrames);
        List<Line> lines = new ArrayList<>(new FrameTable(root, allFrames).lines(layout));
        lines.add(new Line());
        lines.add(Line.of(title, Style.STRONG)
                .add(": " + TextFormats.count(root.samples(), "sample") + " " + source
                        + (running ? ", running only" : ", by wall time")));
        lines.addAll(sites(root.totalNanos(), layout));
        if (root.samples() < FEW_SAMPLES) {
            lines.add(Line.of("With so few samples, the shares are rough.", Style.WARNING));
        }
        if (parts.size() > 1) {
            lines.addAll(Line.of("For one part: ", Style.DIM)
                    .add(
                            parts.stream()
                                    .map(part -> "profile " + ProfileNames.quoted(part))
                                    .limit(2)
                                    .collect(Collectors.joining(", ")),
                            Style.COMMAND)
                    .wrap(layout.width(), 2));
        }
        return lines;
    }

    private List<Line> sites(long totalNanos, TextLayout layout) {
        List<Line> lines = new ArrayList<>();
        int indent = SHARE_COLUMNS + 2;
        List<SiteTime> sites = SiteTime.group(samples);
        for (SiteTime site : sites.subList(0, Math.min(MAX_SITES, sites.size()))) {
            double share = (double) site.nanos() / Math.max(1, totalNanos);
            if (share < MIN_SITE_SHARE && !lines.isEmpty()) {
                break;
            }
            lines.addAll(Line.of(SampleText.percent(share), Style.STRONG)
                    .rightAligned(SHARE_COLUMNS)
                    .padTo(indent)
                    .add(SampleText.doing(site, layout.width() - indent))
                    .wrap(layout.width(), indent + 2));
            Line holder = SampleText.holder(site, layout.width() - indent - 2);
            if (holder.width() > 0) {
                lines.addAll(new Line().padTo(indent + 2).add(holder).wrap(layout.width(), indent + 4));
            }
        }
        return lines;
    }

    private static Map<String, @Nullable Object> object(FrameTree node) {
        Map<String, Long> states = new LinkedHashMap<>();
        for (Map.Entry<Activity, Long> state : node.states().entrySet()) {
            states.put(state.getKey().id(), state.getValue());
        }
        return ResultView.object(
                "name", node.name(),
                "at", Objects.toString(node.at(), ""),
                "samples", node.samples(),
                "total", node.totalNanos(),
                "self", node.selfNanos(),
                "states", states);
    }
}
